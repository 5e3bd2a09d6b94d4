import uPlot from "uplot";
import { axis, Chart, colour, line, padded, valueAxis } from "../charts/chart";
import type { Desk } from "../desk";
import { button, el, resize, setText } from "../dom";
import { bp } from "../format";
import type { Moment } from "../history";
import { changeBp, sound } from "../shape";
import { atKeyTenors } from "./curve-tables";
import { Panel, type Part } from "./panel";

const USUAL_TENORS = ["2Y", "10Y", "30Y"];
const COLOURS = ["forward", "zero", "par"];
const STEPS_MS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 43_200].map((seconds) => 1000 * seconds);

const zeroPct = (moment: Moment | undefined, tenor: string) => moment?.points.find((point) => point.at === tenor)?.zeroPct;

/** The usual three, or else the curve's two ends and its middle. */
function tenorsOf(known: string[]): string[] {
  if (USUAL_TENORS.every((tenor) => known.includes(tenor))) return USUAL_TENORS;
  return [...new Set([0, known.length >> 1, known.length - 1].flatMap((index) => known[index] ?? []))];
}

/** The night between a day's first curve and its first tick would squeeze the day itself. */
function timeRange(timesMs: ArrayLike<number>): [number, number] {
  const [first = 0, second = first, last = first] = [timesMs[0], timesMs[1], timesMs[timesMs.length - 1]];
  const start = second - first > 3_600_000 && last > second ? second : first;
  return [start, Math.max(last, start + 10_000)];
}

export function historyPanel(desk: Desk): Part {
  const moments = () => desk.history(desk.curveName)?.moments ?? [];
  const markPast = (plot: uPlot) => {
    if (!desk.choices.past) return;
    plot.ctx.fillStyle = colour("history");
    plot.ctx.fillRect(plot.valToPos(desk.choices.past.timeMs, "x", true), plot.bbox.top, 1.5 * uPlot.pxRatio, plot.bbox.height);
  };
  const chart = new Chart("Zero rates' change through the day, in basis points", {
    scales: {
      x: { time: false, range: (plot) => timeRange(plot.data[0]) },
      y: { range: (_, low, high) => padded(low, high, 0.5) },
    },
    axes: [
      axis({ size: 24, space: 80, incrs: STEPS_MS, values: (_, splits) => splits.map((ms) => desk.clock.time(ms)) }),
      valueAxis((value) => `${bp(value)} bp`, 28),
    ],
    series: [{}, ...COLOURS.map((name) => line(name, { width: 1.5 }))],
    cursor: { show: false },
    hooks: { draw: [markPast] },
  });

  const slider = el("input", { type: "range", min: "0", "aria-label": "Time" });
  // The slider's last step, after every moment, is the live curve.
  slider.addEventListener("input", () => desk.choose({ past: moments()[slider.valueAsNumber] }));
  const [time, legend] = [el("output", { "aria-live": "off" }), el("div", { class: "legend" })];
  const live = button("Live", () => desk.choose({ past: undefined }));
  const panel = new Panel("history", "History");
  panel.tools.append(legend);
  panel.body.append(chart.element, el("div", { class: "slider" }, live, slider, time));
  panel.offer(() => {
    const tenors = atKeyTenors(moments().at(-1)?.points ?? []).map((point) => point.at);
    const rows = moments().map((one) => [new Date(one.timeMs).toISOString(), ...tenors.map((tenor) => zeroPct(one, tenor))]);
    return [["time", ...tenors.map((tenor) => `zero_pct_${tenor}`)], ...rows];
  });

  return {
    element: panel.element,
    draw() {
      const [all, { past }] = [moments(), desk.choices];
      const tenors = tenorsOf(atKeyTenors(sound(desk.curve(desk.curveName))).map((point) => point.at));
      const changes = (tenor = "") => all.map((moment) => changeBp(zeroPct(moment, tenor), zeroPct(all[0], tenor)));
      chart.show(
        all.map((moment) => moment.timeMs),
        ...COLOURS.map((_, index) => changes(tenors[index])),
      );
      resize(legend, tenors.length, (index) => {
        const key = el("span");
        key.style.setProperty("--swatch", `var(--${COLOURS[index]})`);
        return key;
      }).forEach((key, index) => setText(key, tenors[index] ?? ""));

      slider.max = String(all.length);
      slider.value = String(past ? all.findLastIndex((moment) => moment.timeMs <= past.timeMs) : all.length);
      slider.ariaValueText = past ? desk.clock.time(past.timeMs) : "now";
      setText(time, slider.ariaValueText);
      live.ariaPressed = String(!past);
      const since = desk.history(desk.curveName)?.isJournalled ? "the open" : "this page opened";
      panel.describe(all.length > 0 ? `zero rates since ${since}` : "");
      panel.restOn(desk, [desk.curveName]);
    },
  };
}
