import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { onPath } from "../../src/workspace/environment/interpreter.ts";
import { LIBRARY } from "../support/library.ts";
import { project, sundown } from "../support/project.ts";
import { finding, HOSTILE, printed } from "./findings.ts";

const executablePath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => onPath(name, ".") ?? [])[0];

const MIXED = [
  finding({ symbol: "cgi", package: "python", rule: "removed", path: "web/form.py" }),
  finding({ symbol: "lib.late", removedIn: "2.10", path: "web/form.py", confidence: "possible" }),
  finding({ symbol: "lib.soon", removedIn: "2.9", fix: { title: "Rename", safe: true, edits: [] } }),
  finding({ symbol: "lib.soon", removedIn: "2.9", path: "web/views.py" }),
  finding({ message: "A quaint one." }),
];

const headings = (page: Page) => page.locator("summary h3").allTextContents();
const status = (page: Page) => page.getByRole("status").textContent();

describe.skipIf(!executablePath && !process.env.SUNDOWN_REQUIRE_ALL)("the HTML report", () => {
  let browser: Browser;
  beforeAll(async () => {
    if (!executablePath) throw new Error("Chromium is not installed.");
    browser = await chromium.launch({ executablePath });
  });
  afterAll(() => browser?.close());

  /** The test fails if the page logs an error, as a breach of its policy does, or asks for any other file. */
  async function visit(file: string, options: Parameters<Browser["newPage"]>[0] = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    const url = pathToFileURL(file).href;
    const troubles: string[] = [];
    page.on("pageerror", (error) => troubles.push(error.message));
    page.on("console", (message) => troubles.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    await page.goto(url);
    return page;
  }
  const show = async (html: Promise<string>, options = {}) =>
    visit(join(project({ "r.html": await html }), "r.html"), options);

  test("shows a project's advice, code and fix", async () => {
    const root = project({
      "lib.py": LIBRARY,
      "app.py": 'import lib, absent\ndef f():\n    lib.idle("😀", lib.old(1))\n',
    });
    sundown(root, ["check", "--format", "html", "--output", "r.html"]);
    const page = await visit(join(root, "r.html"));
    expect(await headings(page)).toEqual(["lib.old", "lib.idle"]);
    expect(await page.locator(".notice").textContent()).toContain("absent");
    await page.getByRole("heading", { name: "lib.old" }).click();
    expect(await page.locator(".message").textContent()).toBe("Use new instead. It will be removed in version 3.0.");
    expect(await page.locator(".path").textContent()).toBe("app.py:3:23");
    expect(await page.locator("mark").textContent()).toBe("old");
    expect(await page.locator(".fix .line").allTextContents()).toEqual([
      '-    lib.idle("😀", lib.old(1))',
      '+    lib.idle("😀", lib.new(1))',
    ]);
  });

  test("charts findings by package and removal version, to one scale", async () => {
    const page = await show(printed("html", MIXED));
    const labels = await page.locator(".bars button").evaluateAll((all) => all.map((each) => each.ariaLabel));
    expect(labels).toEqual([
      "lib: 4 findings",
      "lib 2.9: 2 findings",
      "lib 2.10: 1 finding",
      "lib No date: 1 finding",
      "Python: 1 finding",
      "Python Broken now: 1 finding",
    ]);
    const widths = await page.locator(".bar").evaluateAll((all) => all.map((each) => each.clientWidth));
    expect(widths.map((width) => Math.round((10 * width) / (widths[0] ?? 0)))).toEqual([10, 5, 5, 5]);
  });

  test("filters by search, chart, totals and menus, and keeps the view in its address", async () => {
    const page = await show(printed("html", MIXED));
    const after = async (action: Promise<unknown>) => {
      await action;
      const shown = await headings(page);
      await page.getByRole("button", { name: "Clear filters" }).click();
      return shown;
    };
    expect(await headings(page)).toEqual(["cgi", "lib.soon", "lib.late", "lib.old"]);
    expect(await after(page.getByRole("searchbox").fill("QUAINT app.py"))).toEqual(["lib.old"]);
    expect(await after(page.getByRole("searchbox").fill("no such thing"))).toEqual([]);
    expect(await after(page.getByRole("button", { name: "lib 2.10" }).click())).toEqual(["lib.late"]);
    expect(await after(page.getByRole("button", { name: "Removal scheduled" }).click())).toEqual([
      "lib.soon",
      "lib.late",
    ]);
    expect(await after(page.getByLabel("Fix", { exact: true }).selectOption("safe"))).toEqual(["lib.soon"]);
    expect(await after(page.getByLabel("Status").selectOption("possible"))).toEqual(["lib.late"]);
    await page.getByLabel("Folder").selectOption("web/");
    await page.reload();
    expect(await status(page)).toMatch(/^3 of 5 findings/);
    expect(await page.getByRole("button", { name: "lib 2.9: 1 finding" }).count()).toBe(1);
  });

  test("works by keyboard alone", async () => {
    const page = await show(printed("html", MIXED));
    const press = async (keys: string) => {
      for (const key of keys.split(" ")) await page.keyboard.press(key);
    };
    await press("Tab Tab Tab Tab Tab Tab ArrowDown Enter");
    expect(await headings(page)).toEqual(["lib.soon"]);
    await press("Space / c g i");
    expect(await headings(page)).toEqual(["cgi"]);
    await press("Escape Tab Tab Tab Tab Tab Tab Enter");
    expect(await page.locator("details[open] .path").first().textContent()).toBe("app.py:2:5");
  });

  test("shows hostile text as text, even where its policy is not enforced", async () => {
    const text = HOSTILE;
    const fix = { title: text, safe: false, edits: [{ ...finding(), text }] };
    const fields = { path: `${text}/a.py`, symbol: text, package: text, message: text, removedIn: text };
    const one = finding({ ...fields, replacements: [text], url: "javascript:alert(1)", fix });
    const page = await show(printed("html", [one], { source: `${text}\n` }), { bypassCSP: true });
    await page.getByRole("button", { name: "Expand all" }).click();
    for (const part of ["h3", ".message", ".path", ".context", ".added", ".package"]) {
      expect(await page.locator(part).first().textContent()).toContain("</script><img src=x");
    }
    expect(await page.locator("img, a").count()).toBe(0);
    expect(await page.title()).toBe("service: upgrade plan");
  });

  test("follows the system's theme until it is switched", async () => {
    const page = await show(printed("html", MIXED), { colorScheme: "dark" });
    const red = async () => Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor")));
    expect(await red()).toBeLessThan(50);
    await page.getByRole("button", { name: "Light theme" }).click();
    expect(await red()).toBeGreaterThan(200);
  });

  test("fits a narrow screen", async () => {
    const long = finding({
      symbol: "lib.".repeat(40),
      path: `${"folder".repeat(20)}/a.py`,
      message: "word".repeat(99),
    });
    const page = await show(printed("html", [long, ...MIXED]), { viewport: { width: 360, height: 700 } });
    await page.getByRole("button", { name: "Expand all" }).click();
    await page.locator(".use").first().waitFor();
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
  });

  test("renders 10,000 findings a part at a time, and searches them all", async () => {
    const many = Array.from({ length: 10_000 }, (_, index) =>
      finding({ symbol: `lib.f${index < 9000 ? 0 : index}`, path: `app/file${index}.py` }),
    );
    const page = await show(printed("html", many));
    expect(await status(page)).toMatch(/^10,000 findings/);
    await page.locator("summary").first().click();
    await page.getByRole("button", { name: "Show more (8,990 left)" }).click();
    await page.getByRole("button", { name: "Show more (901 left)" }).click();
    expect([await page.locator(".use").count(), await page.locator(".api").count()]).toEqual([20, 200]);
    await page.getByRole("searchbox").fill("file8999");
    expect(await page.locator(".path").allTextContents()).toEqual(["app/file8999.py:2:5"]);
  });

  test("says so when there is nothing", async () => {
    expect(await (await show(printed("html", []))).getByRole("main").textContent()).toBe("No findings.");
  });
});
