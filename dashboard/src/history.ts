import type { Curve, CurvePoint } from "./gen/curveengine/v1/curve_pb";
import { reached } from "./shape";

const MOST_MOMENTS = 400;

export interface Moment {
  /** The server's time. */
  timeMs: number;
  points: CurvePoint[];
}

/** One curve through one day. It thins itself out as the day grows, and always keeps its first moment. */
export class History {
  moments: Moment[] = [];
  /** Each quote's yield when it was first seen. */
  readonly firstYieldsPct = new Map<string, number>();
  /** Whether it goes back before this page, by the server's journal. */
  isJournalled = false;
  /** How much the journal has been asked for. */
  asked: "nothing" | "open" | "day" = "nothing";
  private spacingMs = 1000;
  private kept = { atMs: -Infinity, ticks: -1n };

  /** `day` names the log and the curve's date. */
  constructor(readonly day: string) {}

  get open(): Moment | undefined {
    return this.moments[0];
  }

  /** Puts the journal's moments in place of those that it covers. */
  restore(past: Moment[]): void {
    if (past.length === 0) return;
    const lastMs = past.at(-1)?.timeMs ?? 0;
    const [own, moments] = [this.moments.filter((moment) => moment.timeMs > lastMs), [] as Moment[]];
    for (const moment of [...past, ...own]) append(moments, moment);
    [this.moments, this.isJournalled] = [moments, true];
  }

  /** `nowMs` is this machine's time, which sets the pace. */
  see(curve: Curve, timeMs: number, nowMs: number): void {
    for (const quote of curve.instruments)
      if (!this.firstYieldsPct.has(quote.id)) this.firstYieldsPct.set(quote.id, quote.yieldPct);
    if (curve.points.length === 0 || curve.ticksTotal === this.kept.ticks || nowMs - this.kept.atMs < this.spacingMs) return;

    this.kept = { atMs: nowMs, ticks: curve.ticksTotal };
    append(this.moments, { timeMs, points: reached(curve) });
    if (this.moments.length > MOST_MOMENTS) {
      this.moments = this.moments.filter((_, index) => index % 2 === 0);
      this.spacingMs *= 2;
    }
  }
}

/** On a feed's clock, ticks with no times leave the time where it is, and moments must still be in order. */
function append(moments: Moment[], { timeMs, points }: Moment): void {
  moments.push({ timeMs: Math.max(timeMs, (moments.at(-1)?.timeMs ?? -Infinity) + 1), points });
}
