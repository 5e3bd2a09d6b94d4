import { CurveChart } from "../charts/curve-chart";
import type { Desk } from "../desk";
import type { CurvePoint } from "../gen/curveengine/v1/curve_pb";
import { byTenor, changeBp, sound } from "../shape";
import { atKeyTenors, byError, exclusionTable, pointTable, quoteTable, summary } from "./curve-tables";
import { Panel, type Part } from "./panel";

export function curvePanel(desk: Desk): Part {
  const [panel, chart] = [new Panel("curve", "Curve"), new CurveChart(true)];
  panel.tools.append(chart.legend);
  panel.body.append(chart.element);
  return {
    element: panel.element,
    draw() {
      const [curve, { past }] = [desk.curve(desk.curveName), desk.choices];
      chart.show(curve, desk.history(desk.curveName)?.open?.points, past?.points);
      const now = curve?.model ? summary(curve) : (curve?.reason ?? "");
      panel.describe(past ? `as of ${desk.clock.time(past.timeMs)}` : now, curve?.warnings);
      panel.restOn(desk, [desk.curveName], past !== undefined);
    },
  };
}

export function ratesPanel(desk: Desk): Part {
  let open = new Map<string, CurvePoint>();
  const panel = new Panel("rates", "Rates");
  const table = pointTable((point) => changeBp(point.zeroPct, open.get(point.at)?.zeroPct));
  panel.hold({ Rates: table });
  return {
    element: panel.element,
    draw() {
      const [first, { past }] = [desk.history(desk.curveName)?.open, desk.choices];
      const then = byTenor(past?.points);
      open = byTenor(first?.points);
      const points = sound(desk.curve(desk.curveName)).flatMap((point) => (past ? (then.get(point.at) ?? []) : point));
      table.show(atKeyTenors(points), "There is no curve yet.");
      panel.describe(first ? `change since ${desk.clock.time(first.timeMs)}` : "");
      panel.restOn(desk, [desk.curveName], past !== undefined);
    },
  };
}

export function quotesPanel(desk: Desk): Part {
  const secondsSinceFit = () => {
    const [now, fitted] = [desk.link.health?.timeUnixNs, desk.curve(desk.curveName)?.fittedTimeUnixNs];
    return now !== undefined && fitted !== undefined && now > fitted ? Number(now - fitted) / 1e9 : 0;
  };
  const [panel, used, excluded] = [
    new Panel("rich-cheap", "Rich / cheap"),
    quoteTable(secondsSinceFit),
    exclusionTable("Left out"),
  ];
  panel.hold({ Used: used, "Left out": excluded });
  return {
    element: panel.element,
    draw() {
      const curve = desk.curve(desk.curveName);
      used.show(byError(curve), "There is no curve yet.");
      excluded.show(curve?.excluded ?? [], "Nothing is left out.");
      panel.describe(curve?.model ? `${curve.used} used · ${curve.excluded.length} left out` : "");
      panel.restOn(desk, [desk.curveName]);
    },
  };
}
