export type Value = string | number | undefined;

/** Numbers keep every digit. Text that a spreadsheet would run as a formula gets an apostrophe in front. */
function field(value: Value): string {
  if (typeof value !== "string") return value === undefined || !Number.isFinite(value) ? "" : String(value);
  const safe = /^(\s*[=+\-@]|[\t\r\n])/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export const toCsv = (rows: Value[][]): string => rows.map((row) => `${row.map(field).join(",")}\r\n`).join("");

export function download(name: string, rows: Value[][]): void {
  const link = document.createElement("a");
  // Excel reads UTF-8 only after a byte-order mark.
  link.href = URL.createObjectURL(new Blob(["\uFEFF", toCsv(rows)], { type: "text/csv" }));
  link.download = `${name}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
