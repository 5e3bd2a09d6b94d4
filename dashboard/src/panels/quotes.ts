import type { Desk } from "../desk";
import { byError, exclusionTable, quoteTable } from "./curve-tables";
import { Panel, type Part } from "./panel";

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
