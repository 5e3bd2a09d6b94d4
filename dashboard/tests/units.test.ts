import assert from "node:assert/strict";
import { test } from "node:test";
import { create } from "@bufbuild/protobuf";
import { Clock } from "../src/clock";
import { toCsv } from "../src/csv";
import { bp, pct, thirtySeconds } from "../src/format";
import { CurveSchema } from "../src/gen/curveengine/v1/curve_pb";
import { History } from "../src/history";

test("CSV keeps every digit, quotes what needs it, and holds no formula", () => {
  const row = [-0.1 - 0.2, undefined, NaN, 'a "b", c', "=A1", " @x", "-3", "\tx"];
  assert.equal(toCsv([row]), `-0.30000000000000004,,,"a ""b"", c",'=A1,' @x,'-3,"'\tx"\r\n`);
});

test("prices show in 32nds", () =>
  assert.deepEqual([110.5, 110.515625, 99.5078125, 99.9999].map(thirtySeconds), ["110-16", "110-16+", "99-162", "100-00"]));

test("an absent number is never zero, and zero has no sign", () =>
  assert.deepEqual([pct(undefined), pct(NaN), bp(-0.04), bp(0.06), bp(-1)], ["–", "–", "0.0", "+0.1", "−1.0"]));

test("a day starts at midnight where the market trades", () => {
  const moment = Date.parse("2025-01-16T02:30:00.250Z");
  assert.equal(Clock.of("usd-sofr").midnightBefore(moment), Date.parse("2025-01-15T05:00Z"));
  assert.equal(Clock.of("in-gsec").midnightBefore(moment), Date.parse("2025-01-15T18:30Z"));
});

test("a long day's history stays small and in order, and keeps its open", () => {
  const history = new History("day");
  for (let second = 0; second < 36_000; second++) {
    const curve = create(CurveSchema, { ticksTotal: BigInt(second), points: [{ at: "1Y", zeroPct: second }] });
    history.see(curve, 60_000 * Math.floor(second / 60), 1000 * second);
  }
  const times = history.moments.map((moment) => moment.timeMs);
  assert.equal(history.open?.points[0]?.zeroPct, 0);
  assert.ok(times.length > 150 && times.length <= 400 && Math.max(...times) > 35_000_000);
  assert.ok(times.every((time, index) => time > (times[index - 1] ?? -1)));
});
