import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { type Browser, chromium, type Page } from "playwright-core";

const PATIENCE_MS = 60_000;

export function launch(): Promise<Browser> {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const found = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.CHROMIUM ?? found.find((path) => existsSync(path));
  assert.ok(executablePath, "Put chromium on the PATH, or name a browser in CHROMIUM.");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** The dashboard in a tab of its own. It must throw nothing, and ask nothing of any other host. */
export class Tab {
  private readonly faults: string[] = [];

  private constructor(readonly page: Page) {}

  static async open(browser: Browser, url: string): Promise<Tab> {
    const tab = new Tab(await browser.newPage({ viewport: { width: 1920, height: 1080 }, colorScheme: "dark" }));
    tab.page.setDefaultTimeout(PATIENCE_MS);
    tab.page.on("pageerror", (error) => tab.faults.push(error.stack ?? error.message));
    tab.page.on("console", (line) => line.text().includes("Content Security Policy") && tab.faults.push(line.text()));
    tab.page.on("request", (request) => request.url().includes(url) || tab.faults.push(request.url()));
    await tab.page.goto(url);
    return tab;
  }

  /** Waits until the text of an element, with a space between cells, matches. */
  async sees(selector: string, pattern: RegExp): Promise<void> {
    const text = async () => (await this.page.locator(selector).allInnerTexts()).join(" ").replace(/\s+/g, " ");
    for (const end = Date.now() + PATIENCE_MS; !pattern.test(await text()) && Date.now() < end;) await pause(100);
    assert.match(await text(), pattern);
  }

  picture(selector: string): Promise<string> {
    return this.page
      .locator(`${selector} canvas`)
      .first()
      .evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }

  async csv(panel: string): Promise<string[]> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click(`${panel} button:text-is("CSV")`)]);
    return (await readFile(await download.path(), "utf8")).trim().split("\r\n");
  }

  async drop(name: string, text: string): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (file) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([file.text], file.name));
        return transfer;
      },
      { name, text },
    );
    await this.page.dispatchEvent("body", "drop", { dataTransfer });
  }

  async close(): Promise<void> {
    await this.page.close();
    assert.deepEqual(this.faults, []);
  }
}
