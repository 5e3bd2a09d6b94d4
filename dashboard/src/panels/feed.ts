import type { Desk } from "../desk";
import { Figures } from "../dom";
import { age, delay, whole } from "../format";
import type { SourceHealth } from "../gen/curveengine/v1/feed_health_service_pb";
import { Table } from "../table";
import { HeldTicks } from "./held-ticks";
import { Panel, type Part } from "./panel";

export function feedPanel(desk: Desk): Part {
  const held = new HeldTicks(desk);
  const sources = new Table<SourceHealth>("Sources", [
    { name: "source", label: "Source", value: (source) => source.source || "(unnamed)" },
    { name: "ticks", label: "Ticks", value: (source) => Number(source.ticks), format: whole },
    { name: "held_back", label: "Held back", value: (source) => Number(source.heldBack), format: whole },
    { name: "rejected", label: "Rejected", value: (source) => Number(source.rejected), format: whole },
    { name: "silent_seconds", label: "Silent for", value: (source) => source.silentSeconds, format: age },
  ]);
  const [panel, figures] = [new Panel("feed", "Feed health"), new Figures()];
  panel.body.append(figures.element);
  panel.hold({ "Doubtful ticks": held, Sources: sources });
  return {
    element: panel.element,
    draw() {
      const { health, ticksPerSecond } = desk.link;
      const total = (count: "ticks" | "heldBack" | "rejected") =>
        health?.sources.reduce((sum, one) => sum + Number(one[count]), 0);
      figures.show([
        ["Ticks per s", whole(ticksPerSecond), "lead"],
        ["Held back", whole(total("heldBack")), total("heldBack") ? "doubt" : ""],
        ["Rejected", whole(total("rejected")), total("rejected") ? "down" : ""],
        ["Tick to curve p50", delay(health?.tickToCurve?.p50Us)],
        ["p90", delay(health?.tickToCurve?.p90Us)],
        ["p99", delay(health?.tickToCurve?.p99Us)],
      ]);
      held.follow();
      sources.show(health?.sources ?? [], "No source has sent anything.");
      panel.describe(health ? `${whole(total("ticks"))} ticks since the start` : "");
    },
  };
}
