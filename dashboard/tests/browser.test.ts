import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test, type TestContext } from "node:test";
import type { Browser } from "playwright-core";
import { Server } from "./server";
import { launch, Tab } from "./tab";

const MARKUP = "<b>x</b>";

/** A bootstrap gives these par yields back, so the page must show them. */
const QUOTES = `id,type,maturity,rate\n=1+1,par,1Y,4.1\nP2,par,2Y,4.2\n${MARKUP},par,5Y,4.3\nP10,par,10Y,4.4\n`;

const folder = mkdtempSync(join(tmpdir(), "dashboard-"));
let browser: Browser;

function saved(name: string, text: string): string {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

const SERVE = ["serve", "--quotes", saved("quotes.csv", QUOTES), "--date", "2025-01-15", "--no-guard"];

const tick = (id: string, value: number, newYorkTime?: string) => ({
  id,
  timeUnixNs: newYorkTime ? BigInt(Date.parse(`2025-01-15T${newYorkTime}-05:00`)) * 1_000_000n : undefined,
  news: { case: "ratePct" as const, value: { value } },
});

const par = (tenor: string, ratePct: string) => new RegExp(` ${tenor} \\S+ ${ratePct} `);

async function start(t: TestContext, args: string[], httpPort?: string): Promise<Server> {
  const server = await Server.start(args, httpPort);
  t.after(() => server.stop());
  return server;
}

before(async () => (browser = await launch()));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

test("a live server", async (t) => {
  const server = await start(t, [...SERVE, "--stale-after-seconds", "86400", "--data", join(folder, "journal")]);
  const tab = await Tab.open(browser, server.pageUrl);
  const { page } = tab;

  await t.test("a tick moves the curve", async () => {
    await tab.sees("#rates", par("10Y", "4.400"));
    const picture = await tab.picture("#curve");
    await server.publish(tick("P10", 4.5, "09:00:00"));
    await tab.sees("#rates", / 10Y \S+ 4.500 \S+ \+1[01]\.\d$/);
    await tab.sees("#rates", / 5Y \S+ 4.300 \S+ 0.0 /);
    assert.notEqual(await tab.picture("#curve"), picture);
  });

  await t.test("ids are text, on the page and in a spreadsheet", async () => {
    await server.publish(tick("<img src=x>", 4));
    await tab.sees("#rich-cheap", /<b>x<\/b>/);
    await tab.sees("#feed", /<img src=x> 4.000000 rejected/);
    assert.equal(await page.locator("main b, main img").count(), 0);
    const rows = (await tab.csv("#rich-cheap")).map((row) => row.split(","));
    assert.deepEqual(
      rows.map((row) => row[0]),
      ["id", "'=1+1", "P2", MARKUP, "P10"],
    );
    assert.ok(Math.abs(Number(rows[4]?.[rows[0]?.indexOf("yield_pct") ?? -1]) - 4.5) < 1e-12);
  });

  await t.test("a new page gets the day from the journal, and the keyboard goes back through it", async () => {
    // One tick alone does not move the clock by an hour.
    await server.publish(tick("P10", 4.5, "09:59:59"));
    await server.publish(tick("P10", 4.6, "10:00:00"));
    await page.reload();
    await tab.sees("#history", /since the open/);
    await tab.sees("#rates", / 10Y \S+ 4.600 \S+ \+2\d\.\d$/);
    await page.getByRole("slider").focus();
    await page.keyboard.press("Home");
    await tab.sees("#rates", par("10Y", "4.400"));
    await page.keyboard.press("ArrowRight");
    await tab.sees("#curve", /HISTORY as of 09:00:00/);
    await tab.sees("#rates", par("10Y", "4.500"));
    await page.keyboard.press("l");
    await tab.sees("#rates", par("10Y", "4.600"));
  });

  await t.test("a failed curve says so, and keeps its last good figures", async () => {
    await server.publish(tick("P10", 90));
    await tab.sees("#alerts", /^FAILED us-treasury: .* last good curve/);
    await tab.sees("#rates", /FAILED.* 10Y \S+ 4.600 /);
    await server.publish(tick("P10", 4.6));
    await tab.sees("#alerts", /^$/);
  });

  await t.test("the theme changes, charts included", async () => {
    const picture = await tab.picture("#curve");
    await page.keyboard.press("T");
    await page.waitForFunction((old) => document.querySelector("canvas")?.toDataURL() !== old, picture);
    assert.equal(await page.evaluate(() => getComputedStyle(document.body).colorScheme), "light");
  });

  await t.test("a dropped file shows its curve, once it has a date", async () => {
    await tab.drop("mine.csv", "type;maturity;rate\npar;1Y;3,25\npar;2Y;3,5\npar;3Y;high\n");
    await tab.sees("#file .fault", /mine.csv: .* give the trade date/);
    await page.getByLabel("Trade date").fill("2024-02-07");
    await tab.sees("#file-rates", par("2Y", "3.500"));
    await page.selectOption("#file-quotes select", "Left out");
    await tab.sees("#file-quotes", /line 4: .*high/);
    await page.keyboard.press("Escape");
    await tab.sees("#rates", par("2Y", "4.200"));
  });

  await t.test("curves that come and go are followed", async () => {
    await server.curves.defineCurves({ curves: [{ name: MARKUP, instrumentIds: ["P2", "P10"], minQuotes: 3 }] });
    await tab.sees("#alerts", /^WARMING-UP <b>x<\/b>: /);
    await tab.sees("nav", /<b>x<\/b> warming-up/);
    await server.curves.deleteCurve({ name: MARKUP });
    await tab.sees("#alerts", /^$/);
  });

  await t.test("a server that hangs counts as disconnected", async () => {
    server.signal("SIGSTOP");
    await tab.sees("#alerts", /^DISCONNECTED .* frozen/);
    server.signal("SIGCONT");
    await tab.sees("#link", /^Connected$/);
  });

  await t.test("it reconnects to a new server, whose silent feed makes the curve stale", async (inner) => {
    await server.stop();
    await tab.sees("#alerts", /^DISCONNECTED /);
    assert.match(await page.title(), /^DISCONNECTED/);
    const next = await start(inner, [...SERVE, "--stale-after-seconds", "2"], new URL(server.pageUrl).port);
    await tab.sees("#alerts", /^STALE us-treasury: /);
    await tab.sees("#rates", /STALE.* 10Y \S+ 4.400 \S+ 0.0$/);
    await tab.sees("#history", /since this page opened/);

    const watched = tab.sees("#alerts", /^$/).then(() => true);
    do await next.publish(tick("P10", 4.7));
    while (!(await Promise.race([watched, page.waitForTimeout(200)])));
    await tab.sees("#rates", par("10Y", "4.700"));
  });

  await tab.close();
});

test("every held and rejected tick can be found, also after a kill", async (t) => {
  const args = [...SERVE.filter((flag) => flag !== "--no-guard"), "--data", join(folder, "held")];
  const killed = await start(t, args);
  const unknown = Array.from({ length: 1200 }, (_, index) => tick(`X${index}`, 4, "09:30:00"));
  await killed.publish(tick("P10", 4.4, "09:00:00"), tick("P10", 10.162794, "09:00:07"), ...unknown);
  await killed.stop();

  const server = await start(t, args);
  const tab = await Tab.open(browser, server.pageUrl);
  await tab.sees("#feed", / 1–100 of 1,201 .* 09:30:00 X1199 4.000000 rejected /);
  await tab.page.getByRole("button", { name: "Older" }).click();
  await tab.sees("#feed", / 101–200 of 1,201 .* X1099 .* X1000 /);
  await tab.page.getByRole("button", { name: "Newer" }).click();
  await server.publish(tick("Y", 4, "09:31:00"));
  await tab.sees("#feed", / 1–100 of 1,202 .* 09:31:00 Y /);

  const rows = await tab.csv("#feed");
  assert.equal(rows.length, 1203);
  assert.match(rows.at(-1) ?? "", /^2025-01-15T14:00:07.000Z,test,P10,10.162794,held back,/);

  await tab.page.getByLabel("Only this id").fill("p10");
  await tab.sees("#feed", / 1–1 of 1 .* 09:00:07 P10 10.162794 held back /);
  await tab.close();
});

test("a server with tokens asks for one", async (t) => {
  const key = "0123456789abcdef0123456789abcdef";
  const server = await start(t, [...SERVE, "--api-keys", saved("keys", `desk read ${key}\n`)]);
  const tab = await Tab.open(browser, server.pageUrl);
  const signIn = async (token: string) => {
    await tab.page.locator("#token input").fill(token);
    await tab.page.keyboard.press("Enter");
  };
  await tab.sees("#alerts", /^LOCKED/);
  await signIn("wrong");
  await tab.sees("#token[open]", /the token is not valid/);
  await signIn(key);
  await tab.sees("#rates", par("10Y", "4.400"));
  await tab.close();
});

test("the demo fills every panel", async (t) => {
  const tab = await Tab.open(browser, (await start(t, ["demo"])).pageUrl);
  await tab.sees("#top", /us-treasury .* usd-libor .* usd-sofr .* SIMULATED MARKET/);
  await tab.sees("#rich-cheap", /SIM-\d+Y/);
  await tab.sees("#strip", /SR3#6/);
  await tab.sees("#meetings", /2023-03-23 .* 2024-02-01/);
  await tab.sees("#risk", /Profit [+−][\d,]+ .* 10Y [+−][\d,]+/);
  await tab.sees("#basis", /ZNM\d+ 1\d\d-\d\d\+? Cheapest to deliver SIM-/);
  await tab.sees("#feed", /p99 [\d.,]+ [µm]?s .* held back/);
  await tab.page.keyboard.press("2");
  await tab.sees("#strip", /ED#20/);
  // The panels of another curve fill with its next updates.
  await tab.sees("main .sheet.empty:visible", /^$/);
  assert.equal(await tab.page.locator("main .sheet.empty:visible").count(), 0);
  await tab.close();
});
