export const ABSENT = "–";

export type Format = (value: number | undefined) => string;

function format(digits: number, signDisplay: "negative" | "exceptZero"): Format {
  const numbers = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits, signDisplay });
  return (value) => (value === undefined || !Number.isFinite(value) ? ABSENT : numbers.format(value).replace("-", "−"));
}

export const fixed = (digits: number): Format => format(digits, "negative");
export const signed = (digits: number): Format => format(digits, "exceptZero");

export const whole = fixed(0);
export const pct = fixed(3);
export const bp = signed(1);
export const money = signed(0);

export const toneOf = (value: number | undefined): string => (!value ? "" : value > 0 ? "up" : "down");

/** 110.515625 is 110-16+. A price off the grid of 256ths is rounded to it. */
export function thirtySeconds(price: number | undefined): string {
  if (price === undefined) return ABSENT;
  const units = Math.round(256 * price);
  const eighths = units % 8;
  const ticks = String(Math.floor((units % 256) / 8)).padStart(2, "0");
  return `${Math.floor(units / 256)}-${ticks}${eighths === 0 ? "" : eighths === 4 ? "+" : eighths}`;
}

const tenths = fixed(1);

export function delay(us: number | undefined): string {
  if (us === undefined) return ABSENT;
  return us < 1e3 ? `${whole(us)} µs` : us < 1e6 ? `${tenths(us / 1e3)} ms` : `${tenths(us / 1e6)} s`;
}

export function age(seconds: number | undefined): string {
  if (seconds === undefined) return ABSENT;
  if (seconds < 120) return `${Math.floor(seconds)} s`;
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min` : `${whole(Math.floor(seconds / 3600))} h`;
}
