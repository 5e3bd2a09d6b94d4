import { msOf } from "../clock";
import type { Desk } from "../desk";
import { Figures, select, setOptions } from "../dom";
import { money, toneOf, whole } from "../format";
import type { KeyRateDelta, PositionRisk, QuoteDelta } from "../gen/curveengine/v1/risk_pb";
import { type Column, Table } from "../table";
import { Panel, type Part } from "./panel";

const DELTA: Column<{ deltaPerBp: number }> = {
  name: "delta_per_bp",
  label: "Delta per bp",
  value: (row) => row.deltaPerBp,
  format: money,
  look: "bar",
};

export function riskPanel(desk: Desk): Part {
  const keyRates = new Table<KeyRateDelta>("Key rates", [
    { name: "at", label: "Key rate", value: (key) => key.at, rank: (key) => key.date },
    DELTA,
  ]);
  const quotes = new Table<QuoteDelta>("Deltas by quote", [
    { name: "id", label: "Quote", value: (quote) => quote.id },
    { name: "curve", label: "Curve", value: (quote) => quote.curve },
    DELTA,
  ]);
  const positions = new Table<PositionRisk>("Positions", [
    { name: "id", label: "Position", value: (position) => position.id },
    { name: "book", value: (position) => position.book },
    { name: "curve", value: (position) => position.curve },
    { name: "size", label: "Size", value: (position) => position.size, format: whole },
    { name: "pv", label: "Value", value: (position) => position.pv, format: whole },
    DELTA,
  ]);
  const [panel, figures] = [new Panel("risk", "Risk"), new Figures()];
  const picker = select("Portfolio", [], (portfolio) => desk.choose({ portfolio }));
  panel.tools.append(picker);
  panel.body.append(figures.element);
  panel.hold({ "Key rates": keyRates, Quotes: quotes, Positions: positions }, (riskView) => desk.choose({ riskView }));
  return {
    element: panel.element,
    draw() {
      const risk = desk.update?.risks.find((one) => one.portfolio === desk.portfolio);
      const [profit, none] = [
        risk?.profit,
        desk.portfolio ? "Nothing has a price yet." : "There is no portfolio. serve --positions gives one.",
      ];
      setOptions(picker, desk.link.portfolios, desk.portfolio);
      figures.element.hidden = !risk;
      figures.show([
        ["Profit", money(profit?.total), `lead ${toneOf(profit?.total)}`],
        ["Curve move", money(profit?.curveMove)],
        ["Carry", money(profit?.carry)],
        ["New trades", money(profit?.rest)],
        ["Delta per bp", money(risk?.deltaPerBp)],
        ["Value", whole(risk?.pv)],
      ]);
      keyRates.show(risk?.keyRates ?? [], none);
      quotes.show(risk?.quoteDeltas.toSorted((a, b) => Math.abs(b.deltaPerBp) - Math.abs(a.deltaPerBp)) ?? [], none);
      positions.show(risk?.positions ?? [], none);

      const unpriced = risk?.unpriced.map(({ id, reason }) => `Incomplete: ${id} has no price: ${reason}`) ?? [];
      const unmarked = profit?.unpriced.map(({ id, reason }) => `The profit leaves out ${id}: ${reason}`) ?? [];
      const warnings = [...(unpriced.length > 0 ? unpriced : unmarked).slice(0, 20), ...(risk?.warnings ?? [])];
      const markNs = profit?.markTimeUnixNs;
      const nowMs = msOf(desk.update?.timeUnixNs ?? 0n);
      const since = markNs ? ` · profit since ${desk.clock.moment(msOf(markNs), nowMs)}` : "";
      panel.describe(risk ? `${risk.currency} · valued ${risk.valuationDate}${since}` : "", warnings);
      panel.restOn(desk, risk ? desk.names : []);
    },
  };
}
