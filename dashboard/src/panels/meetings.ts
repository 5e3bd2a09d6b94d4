import type { Desk } from "../desk";
import { bp, pct, signed } from "../format";
import type { MeetingMove } from "../gen/curveengine/v1/curve_pb";
import { Table } from "../table";
import { Panel, type Part } from "./panel";

const USUAL_MOVE_BP = 25;

export function meetingsPanel(desk: Desk): Part {
  const table = new Table<MeetingMove>("Meetings", [
    { name: "date", label: "Effective", value: (meeting) => meeting.date },
    { name: "rate_pct", label: "Rate %", value: (meeting) => meeting.ratePct, format: pct },
    { name: "move_bp", label: "Move bp", value: (meeting) => meeting.moveBp, format: bp, look: "tone" },
    { name: "total_bp", label: "Total bp", value: (meeting) => meeting.totalBp, format: bp, look: "bar" },
    { name: "total_25bp_moves", label: "In 25s", value: (meeting) => meeting.totalBp / USUAL_MOVE_BP, format: signed(2) },
  ]);
  const panel = new Panel("meetings", "Priced in per meeting");
  panel.hold({ Meetings: table });
  return {
    element: panel.element,
    draw() {
      table.show(
        desk.curve(desk.meetingsCurve)?.meetings ?? [],
        'No curve has meetings. A curve\'s "meetings" setting gives them.',
      );
      panel.describe(desk.meetingsCurve ?? "");
      panel.restOn(desk, [desk.meetingsCurve]);
    },
  };
}
