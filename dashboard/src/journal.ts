import { Code, ConnectError } from "@connectrpc/connect";
import { api } from "./api";
import { Clock, msOf, nsOf } from "./clock";
import type { Curve } from "./gen/curveengine/v1/curve_pb";
import type { Moment } from "./history";
import { GRID, reached } from "./shape";

const MOMENTS_ASKED = 120;

/** A day may start with a few curves that were still warming up. */
const FIRST_FEW = 10;

/**
 * A curve's day so far from the server's journal: its first moment, and with `isWhole` the rest too.
 * A server that keeps no journal gives none.
 */
export async function readDay(curve: Curve, nowMs: number, isWhole: boolean): Promise<Moment[]> {
  const read = async (fromMs: number, page: { pageSize: number; everySeconds?: number }): Promise<Moment[]> => {
    const request = { name: curve.name, options: { at: GRID, parRates: true }, fromUnixNs: nsOf(fromMs), ...page };
    const { curves } = await api.curves.listCurveHistory(request, { timeoutMs: 60_000 });
    return curves
      .filter((past) => past.curve?.model?.curveDate === curve.curveDate)
      .map((past) => ({ timeMs: msOf(past.timeUnixNs), points: reached(past.curve) }));
  };

  try {
    // A server that starts from a dated file times its quotes at midnight in UTC.
    const midnightMs = Math.min(Clock.of(curve.model?.market).midnightBefore(nowMs), Date.parse(curve.model?.tradeDate ?? ""));
    const first = (await read(midnightMs, { pageSize: FIRST_FEW })).slice(0, 1);
    if (first.length > 0 && !isWhole) return first;
    const fromMs = first[0]?.timeMs ?? midnightMs;
    const everySeconds = Math.max(1, (nowMs - fromMs) / 1000 / MOMENTS_ASKED);
    const rest = await read(fromMs, { pageSize: MOMENTS_ASKED + 2, everySeconds });
    // The first curve comes again where no other follows it within its interval.
    return [...first, ...rest.filter((moment) => moment.timeMs !== first[0]?.timeMs)];
  } catch (error) {
    const { code } = ConnectError.from(error);
    if (code === Code.FailedPrecondition || code === Code.NotFound) return [];
    throw error;
  }
}
