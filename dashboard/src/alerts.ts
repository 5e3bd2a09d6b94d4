import type { Desk } from "./desk";
import { el, resize, setAttribute, setText } from "./dom";
import { CurveStatus } from "./gen/curveengine/v1/curve_pb";
import type { Part } from "./panels/panel";
import { statusName, WORST_FIRST } from "./shape";

const MOST_BANNERS = 4;

interface Alert {
  state: string;
  text: string;
}

function alertsOf(desk: Desk): Alert[] {
  const { state, cause, heardMs } = desk.link;
  const frozen = desk.update ? ` Every figure is frozen as of ${new Date(heardMs).toLocaleTimeString()} on this machine.` : "";
  if (state === "disconnected") return [{ state, text: `Reconnecting: ${cause}.${frozen}` }];
  if (state === "locked") return [{ state, text: `This server needs a token with the read right.${frozen}` }];
  if (state === "connected" && desk.names.length === 0)
    return [{ state: "empty", text: "This server has no curves yet. Drop a quote file here to see its curve." }];

  const standings = desk.standings;
  const alerts = WORST_FIRST.flatMap((status) => standings.filter((curve) => curve.status === status)).map((curve) => {
    const isOld = curve.status === CurveStatus.FAILED && desk.curve(curve.name)?.model;
    return {
      state: statusName(curve.status),
      text: `${curve.name}: ${curve.reason}${isOld ? ". This is its last good curve." : ""}`,
    };
  });
  const [next] = alerts.slice(MOST_BANNERS - 1);
  if (!next || alerts.length === MOST_BANNERS) return alerts;
  return [
    ...alerts.slice(0, MOST_BANNERS - 1),
    { state: next.state, text: `${alerts.length - MOST_BANNERS + 1} more are not live.` },
  ];
}

/** Banners across the page for whatever cannot be trusted. The worst is in the tab's title too. */
export function alerts(desk: Desk): Part {
  const element = el("div", { id: "alerts", role: "alert" });
  return {
    element,
    draw() {
      const all = alertsOf(desk);
      const banners = resize(element, all.length, () => el("p", {}, el("strong"), el("span")));
      all.forEach(({ state, text }, index) => {
        const banner = banners[index] as Element;
        setAttribute(banner, "data-state", state);
        setText(banner.children[0] as Element, state);
        setText(banner.children[1] as Element, text);
      });
      setAttribute(document.body, "data-link", desk.link.state);
      const title = all[0] && all[0].state !== "empty" ? `${all[0].state.toUpperCase()} · Curve Engine` : "Curve Engine";
      if (document.title !== title) document.title = title;
    },
  };
}
