import { CurveChart } from "../charts/curve-chart";
import type { Desk } from "../desk";
import { summary } from "./curve-tables";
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
