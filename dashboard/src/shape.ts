import { type Curve, type CurvePoint, CurveStatus } from "./gen/curveengine/v1/curve_pb";
import { CurveMethod } from "./gen/curveengine/v1/curve_definition_pb";

const MS_PER_YEAR = 365 * 86_400_000;

function months(first: number, last: number, step: number): string[] {
  const counts = Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);
  return counts.map((count) => (count % 12 === 0 ? `${count / 12}Y` : `${count}M`));
}

/** Where the page asks for each curve. It is dense where curves bend. */
export const GRID = ["1W", "2W", ...months(1, 24, 1), ...months(27, 60, 3), ...months(66, 120, 6), ...months(132, 600, 12)];

export const KEY_TENORS = "1M 3M 6M 9M 1Y 18M 2Y 3Y 4Y 5Y 7Y 10Y 12Y 15Y 20Y 25Y 30Y 40Y 50Y".split(" ");

/** A curve's points as far as its quotes reach. The tenor that a last quote stands for may end a little after it. */
export function reached(curve: Curve | undefined): CurvePoint[] {
  const last = curve?.model?.lastYears ?? Infinity;
  return curve?.points.filter((point) => point.years <= last * 1.03 + 0.02) ?? [];
}

/** A curve says little about the time before its first quote. */
export function sound(curve: Curve | undefined): CurvePoint[] {
  const first = curve?.model?.firstYears ?? 0;
  return reached(curve).filter((point) => point.years >= 0.8 * first);
}

export const yearsTo = (curve: Curve, date: string): number => (Date.parse(date) - Date.parse(curve.curveDate)) / MS_PER_YEAR;

export const byTenor = (points: readonly CurvePoint[] | undefined): Map<string, CurvePoint> =>
  new Map(points?.map((point) => [point.at, point]));

/** The sound points, or with `past`, the same tenors as they stood then. */
export function soundAsOf(curve: Curve | undefined, past: readonly CurvePoint[] | undefined): CurvePoint[] {
  const then = byTenor(past);
  return past ? sound(curve).flatMap((point) => then.get(point.at) ?? []) : sound(curve);
}

export const changeBp = (nowPct: number | undefined, beforePct: number | undefined): number | undefined =>
  nowPct === undefined || beforePct === undefined ? undefined : 100 * (nowPct - beforePct);

const kebab = (name: string | undefined): string => (name ?? "unknown").toLowerCase().replaceAll("_", "-");

/** The statuses of a curve that cannot be trusted. */
export const WORST_FIRST = [CurveStatus.FAILED, CurveStatus.STALE, CurveStatus.WARMING_UP];

export const statusName = (status: CurveStatus): string => kebab(CurveStatus[status]);
export const methodName = (method: CurveMethod): string => kebab(CurveMethod[method]);
