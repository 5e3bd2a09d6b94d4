import "@fontsource-variable/inter/wght.css";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/figures.css";
import { alerts } from "./alerts";
import { Desk } from "./desk";
import { FileDialog } from "./dialogs/file";
import { tokenDialog } from "./dialogs/token";
import { el } from "./dom";
import { basisPanel } from "./panels/basis";
import { curvePanel } from "./panels/curve";
import { feedPanel } from "./panels/feed";
import { historyPanel } from "./panels/history";
import { meetingsPanel } from "./panels/meetings";
import { quotesPanel } from "./panels/quotes";
import { ratesPanel } from "./panels/rates";
import { riskPanel } from "./panels/risk";
import { stripPanel } from "./panels/strip";
import { flipTheme, startTheme } from "./theme";
import { topBar } from "./top-bar";

startTheme();

let isDrawDue = false;

/** However much has changed, the page is drawn once for the next frame. */
function drawSoon(): void {
  // A hidden tab gets no frames, and its title must still warn.
  if (document.hidden) banners.draw();
  if (isDrawDue) return;
  isDrawDue = true;
  requestAnimationFrame(() => {
    isDrawDue = false;
    for (const part of [banners, top, token, ...panels]) part.draw();
  });
}

const desk = new Desk(drawSoon);
const [banners, token, file] = [alerts(desk), tokenDialog(desk.link), new FileDialog()];
const actions = {
  openFile: () => file.choose(),
  askToken: token.open,
  flipTheme() {
    flipTheme();
    drawSoon();
  },
};
const top = topBar(desk, actions);
const makers = [curvePanel, ratesPanel, quotesPanel, historyPanel, stripPanel, meetingsPanel, riskPanel, basisPanel, feedPanel];
const panels = makers.map((make) => make(desk));
const main = el("main", {}, ...panels.map((panel) => panel.element));
document.body.append(top.element, banners.element, main, token.element, file.element);

addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("dialog *, select, input:not([type=range])");
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey) return;
  const key = event.key.toLowerCase();
  const curve = /^[1-9]$/.test(key) ? desk.names[Number(key) - 1] : undefined;
  if (curve !== undefined) desk.choose({ curve });
  else if (key === "t") actions.flipTheme();
  else if (key === "o") actions.openFile();
  else if (key === "l") desk.choose({ past: undefined });
});
document.addEventListener("visibilitychange", () => desk.link.follow());

drawSoon();
void desk.link.run();
