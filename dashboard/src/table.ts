import type { Value } from "./csv";
import { button, el, resize, setAttribute, setText } from "./dom";
import { ABSENT, type Format, toneOf } from "./format";

const MOST_ROWS_SHOWN = 100;

export interface Column<Row> {
  /** Its name in CSV, with its unit. */
  name: string;
  /** If absent, the column is in the CSV alone. */
  label?: string;
  value: (row: Row) => Value;
  /** What the page shows, if not the value. */
  text?: (row: Row) => string;
  /** What to sort by, if not the value. */
  rank?: (row: Row) => Value;
  /** Makes it a column of numbers. */
  format?: Format;
  /** `tone` colours a number by its sign, and `bar` draws it too. `prose` is text that may wrap. */
  look?: "tone" | "bar" | "prose";
}

/** What a panel needs of a table, whatever its rows. */
export interface Sheet {
  element: HTMLElement;
  /** Undefined if it could not get them, which it then says itself. */
  cells(): Value[][] | Promise<Value[][] | undefined>;
}

/** Rows that are rewritten in place, and that a click on a heading sorts. */
export class Table<Row> implements Sheet {
  readonly element: HTMLElement;
  private readonly shown: Column<Row>[];
  private readonly headings: HTMLElement[];
  private readonly body = el("tbody");
  private readonly foot = el("p", { class: "foot" });
  private rows: readonly Row[] = [];
  private whenEmpty = "";
  private order?: { column: Column<Row>; sign: number };

  constructor(
    label: string,
    private readonly columns: Column<Row>[],
    private readonly classOf: (row: Row) => string = () => "",
  ) {
    this.shown = columns.filter((column) => column.label !== undefined);
    this.headings = this.shown.map((column) =>
      el(
        "th",
        { scope: "col", class: kindOf(column) },
        button(column.label ?? "", () => this.sortBy(column)),
      ),
    );
    const table = el("table", {}, el("thead", {}, el("tr", {}, ...this.headings)), this.body);
    this.element = el("div", { class: "sheet", role: "group", "aria-label": label, tabindex: "0" }, table, this.foot);
  }

  show(rows: readonly Row[], whenEmpty = ""): void {
    [this.rows, this.whenEmpty] = [rows, whenEmpty];
    const visible = this.sorted().slice(0, MOST_ROWS_SHOWN);
    const scales = this.shown.map((column) =>
      column.look === "bar" ? visible.reduce((most, row) => Math.max(most, Math.abs(Number(column.value(row))) || 0), 0.05) : 1,
    );
    const lines = resize(this.body, visible.length, () => el("tr", {}, ...this.shown.map(() => el("td"))));
    visible.forEach((row, index) => {
      const line = lines[index] as HTMLTableRowElement;
      setAttribute(line, "class", this.classOf(row));
      this.shown.forEach((column, place) => write(line.cells[place] as HTMLElement, column, row, scales[place] ?? 1));
    });
    const more = rows.length - visible.length;
    setText(this.foot, rows.length === 0 ? whenEmpty : more > 0 ? `${more} more rows are in the CSV.` : "");
    this.element.classList.toggle("empty", rows.length === 0);
  }

  cells(all: readonly Row[] = this.sorted()): Value[][] {
    const rows = all.map((row) => this.columns.map((column) => column.value(row)));
    return [this.columns.map((column) => column.name), ...rows];
  }

  /** Down, up, and back to the given order. */
  private sortBy(column: Column<Row>): void {
    this.order = this.order?.column !== column ? { column, sign: -1 } : this.order.sign < 0 ? { column, sign: 1 } : undefined;
    const direction = !this.order ? "none" : this.order.sign < 0 ? "descending" : "ascending";
    this.headings.forEach((heading, place) => (heading.ariaSort = this.shown[place] === column ? direction : "none"));
    this.show(this.rows, this.whenEmpty);
  }

  private sorted(): readonly Row[] {
    if (!this.order) return this.rows;
    const { column, sign } = this.order;
    return this.rows.toSorted((first, second) => {
      const [a, b] = [first, second].map(column.rank ?? column.value);
      if (a === undefined || b === undefined) return Number(a === undefined) - Number(b === undefined);
      return a === b ? 0 : a < b ? -sign : sign;
    });
  }
}

const kindOf = <Row>(column: Column<Row>): string => `${column.format ? "number" : "text"} ${column.look ?? ""}`;

function write<Row>(cell: HTMLElement, column: Column<Row>, row: Row, scale: number): void {
  const value = column.value(row);
  const number = typeof value === "number" ? value : undefined;
  const text = column.text?.(row) ?? column.format?.(number) ?? String(value ?? ABSENT);
  const isToned = (column.look === "tone" || column.look === "bar") && /[1-9]/.test(text);
  setText(cell, text);
  setAttribute(cell, "class", `${kindOf(column)} ${isToned ? toneOf(number) : ""}`);
  if (!column.format) setAttribute(cell, "title", text);
  if (column.look === "bar") cell.style.setProperty("--share", (Math.abs(number ?? 0) / scale || 0).toFixed(2));
}
