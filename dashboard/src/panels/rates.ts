import type { Desk } from "../desk";
import type { CurvePoint } from "../gen/curveengine/v1/curve_pb";
import { byTenor, changeBp, soundAsOf } from "../shape";
import { atKeyTenors, pointTable } from "./curve-tables";
import { Panel, type Part } from "./panel";

export function ratesPanel(desk: Desk): Part {
  let open = new Map<string, CurvePoint>();
  const panel = new Panel("rates", "Rates");
  const table = pointTable((point) => changeBp(point.zeroPct, open.get(point.at)?.zeroPct));
  panel.hold({ Rates: table });
  return {
    element: panel.element,
    draw() {
      const [first, { past }] = [desk.history(desk.curveName)?.open, desk.choices];
      open = byTenor(first?.points);
      table.show(atKeyTenors(soundAsOf(desk.curve(desk.curveName), past?.points)), "There is no curve yet.");
      panel.describe(first ? `change since ${desk.clock.time(first.timeMs)}` : "");
      panel.restOn(desk, [desk.curveName], past !== undefined);
    },
  };
}
