import { download } from "../csv";
import type { Desk } from "../desk";
import { button, el, select, setAttribute, setText } from "../dom";
import { statusName, WORST_FIRST } from "../shape";
import type { Sheet } from "../table";

/** A piece of the page, which draws itself from the desk. */
export interface Part {
  element: HTMLElement;
  draw(): void;
}

/** The frame round a chart or a table: its title, a badge when its figures cannot be trusted, and its download. */
export class Panel {
  readonly element: HTMLElement;
  readonly body = el("div", { class: "body" });
  readonly tools = el("div", { class: "tools" });
  private readonly note = el("span", { class: "note" });
  private readonly badge = el("span", { class: "badge" });
  private readonly warnings = el("p", { class: "warnings", tabindex: "0" });

  constructor(
    private readonly id: string,
    private readonly title: string,
  ) {
    const head = el("header", {}, el("h2", {}, title), this.badge, this.note, this.tools);
    this.element = el("section", { id, class: "panel", "aria-label": title }, head, this.body, this.warnings);
  }

  offer(cells: Sheet["cells"]): void {
    const label = `Download ${this.title} as CSV`;
    const save = async () => {
      const rows = await cells();
      if (rows) download(this.id, rows);
    };
    this.tools.append(button("CSV", () => void save(), { "aria-label": label, title: label }));
  }

  /** Shows a table, or the one that the user picks of several. */
  hold(sheets: Record<string, Sheet>, onPick: (name: string) => void = () => {}): void {
    const names = Object.keys(sheets);
    let shown = names[0];
    const pick = (name: string | undefined) => {
      shown = name;
      for (const [own, sheet] of Object.entries(sheets)) sheet.element.hidden = own !== name;
    };
    const picker = select(`${this.title}: table`, names, (name) => {
      pick(name);
      onPick(name);
    });
    pick(shown);
    if (names.length > 1) this.tools.append(picker);
    this.body.append(...Object.values(sheets).map((sheet) => sheet.element));
    this.offer(() => sheets[shown ?? ""]?.cells() ?? []);
  }

  describe(note: string, warnings: readonly string[] = []): void {
    setText(this.note, note);
    setAttribute(this.note, "title", note);
    setText(this.warnings, warnings.join("\n"));
  }

  /** Takes the worst status of the curves that its figures come from. */
  restOn(desk: Desk, curves: (string | undefined)[], isPast = false): void {
    const statuses = desk.standings.filter(({ name }) => curves.includes(name)).map(({ status }) => status);
    const worst = WORST_FIRST.find((status) => statuses.includes(status));
    const state = isPast ? "history" : worst === undefined ? "" : statusName(worst);
    setText(this.badge, state);
    setAttribute(this.element, "data-state", state);
  }
}
