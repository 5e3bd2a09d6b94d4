import { age, bp, fixed, pct, signed } from "../format";
import type { Exclusion } from "../gen/curveengine/v1/common_pb";
import { CurveMethod } from "../gen/curveengine/v1/curve_definition_pb";
import type { Curve, CurvePoint, FittedInstrument } from "../gen/curveengine/v1/curve_pb";
import { KEY_TENORS, methodName } from "../shape";
import { type Column, Table } from "../table";

const hundredths = fixed(2);

export const summary = (curve: Curve): string =>
  `${curve.curveDate} · ${methodName(curve.method)} · ${curve.used} quotes · RMSE ${hundredths(curve.rmseBp)} bp`;

export const atKeyTenors = (points: readonly CurvePoint[]): CurvePoint[] =>
  points.filter((point) => KEY_TENORS.includes(point.at));

/** The furthest from a fit first. A bootstrap gives every quote back, so its quotes stay by maturity. */
export const byError = (curve: Curve | undefined): FittedInstrument[] =>
  curve?.method === CurveMethod.BOOTSTRAP
    ? curve.instruments
    : (curve?.instruments.toSorted((a, b) => Math.abs(b.errorBp) - Math.abs(a.errorBp)) ?? []);

export function pointTable(changeBp?: (point: CurvePoint) => number | undefined): Table<CurvePoint> {
  const last: Column<CurvePoint>[] = changeBp
    ? [
        { name: "discount_factor", value: (point) => point.discountFactor },
        { name: "zero_change_bp", label: "Zero Δ bp", value: changeBp, format: bp, look: "bar" },
      ]
    : [{ name: "discount_factor", label: "Discount", value: (point) => point.discountFactor, format: fixed(6) }];
  return new Table("Rates by tenor", [
    { name: "at", label: "Tenor", value: (point) => point.at, rank: (point) => point.years },
    { name: "date", value: (point) => point.date },
    { name: "zero_pct", label: "Zero %", value: (point) => point.zeroPct, format: pct },
    { name: "par_pct", label: "Par %", value: (point) => point.parPct, format: pct },
    { name: "forward_pct", label: "Fwd %", value: (point) => point.forwardPct, format: pct },
    ...last,
  ]);
}

/** A live curve's quotes go on ageing after its last fit. */
export const quoteTable = (secondsSinceFit?: () => number): Table<FittedInstrument> =>
  new Table("Quotes against the curve", [
    { name: "id", label: "Instrument", value: (quote) => quote.id },
    { name: "maturity", label: "Maturity", value: (quote) => quote.maturity },
    { name: "price", label: "Price", value: (quote) => quote.price, format: fixed(3) },
    { name: "model_price", value: (quote) => quote.modelPrice },
    { name: "yield_pct", label: "Yield %", value: (quote) => quote.yieldPct, format: pct },
    { name: "model_yield_pct", value: (quote) => quote.modelYieldPct },
    {
      name: "age_seconds",
      label: secondsSinceFit ? "Age" : undefined,
      value: (quote) => (quote.ageSeconds === undefined ? undefined : quote.ageSeconds + (secondsSinceFit?.() ?? 0)),
      format: age,
    },
    { name: "error_bp", label: "Rich + / cheap − bp", value: (quote) => quote.errorBp, format: signed(2), look: "bar" },
  ]);

export const exclusionTable = (label: string): Table<Pick<Exclusion, "id" | "reason">> =>
  new Table(label, [
    { name: "id", label: "Instrument", value: (row) => row.id },
    { name: "reason", label: "Reason", value: (row) => row.reason, look: "prose" },
  ]);
