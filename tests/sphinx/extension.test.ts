import { spawnSync } from "node:child_process";
import { appendFileSync, readFileSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { onPath } from "../../src/workspace/environment/interpreter.ts";
import { entry, ovenProject } from "../registry/registries.ts";
import { project, sundown, writeFiles } from "../support/project.ts";

const python = ["python3", "/usr/bin/python3"].find((each) => spawnSync(each, ["-c", "import sphinx"]).status === 0);
const executablePath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => onPath(name, ".") ?? [])[0];
const isRequired = Boolean(process.env.SUNDOWN_REQUIRE_ALL);

function sphinx(root: string, ...flags: string[]) {
  if (!python) throw new Error("Sphinx is not installed.");
  const env = { ...process.env, PYTHONPATH: [join(PACKAGE_ROOT, "python"), join(root, "src")].join(delimiter) };
  return spawnSync(python, ["-B", "-m", "sphinx", "-q", "--no-color", ...flags, "docs", "out"], {
    cwd: root,
    env,
    encoding: "utf8",
  });
}

function build(root: string, ...flags: string[]) {
  expect(sundown(root, ["registry", "export", "--output", "docs/deprecations.json"]).status).toBe(0);
  return sphinx(root, ...flags);
}

const read = (root: string, name: string) => readFileSync(join(root, name), "utf8");
const addEntry = (root: string, text: string) => appendFileSync(join(root, "src/oven/deprecations.toml"), text);
const words = (text: string) => text.replace(/[\s"*¶]+/g, " ").trim();

describe.skipIf(!python && !isRequired)("the Sphinx extension", () => {
  test.skipIf(!executablePath && !isRequired)("builds pages whose notices, tables and links work", async () => {
    const root = ovenProject();
    expect(build(root, "-n", "-W", "-j", "2")).toMatchObject({ status: 0, stderr: "" });
    expect(read(root, "out/deprecations.json")).toBe(read(root, "docs/deprecations.json"));
    expect(read(root, "out/deprecations.csv")).toBe(sundown(root, ["registry", "export", "--format", "csv"]).stdout);

    if (!executablePath) throw new Error("Chromium is not installed.");
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const target = () => page.locator(":target");
    await page.goto(pathToFileURL(join(root, "out/changes/timetable.html")).href);
    expect(await page.locator("#deprecations .rubric").allTextContents()).toEqual(
      ["2.10", "2.9", "2.1", "2.0", "1.0"].map((version) => `Deprecated in ${version}`),
    );
    expect(await page.locator("#c-names-that-go-in-4 tbody td").allInnerTexts()).toEqual([
      ...["The Oven_Light() function. Details", "superseded", "2.0", "Use Oven_Ignite instead."],
    ]);
    expect(await page.locator("#removals tr", { hasText: "oven.coal" }).innerText()).not.toContain("Details");

    await page.locator("#deprecations tr", { hasText: "toast" }).getByRole("link", { name: "Details" }).click();
    await page.waitForURL(/api\.html#deprecation-oven\.Oven\.toast$/);
    const { deprecations } = JSON.parse(read(root, "docs/deprecations.json"));
    for (const id of [
      "oven.Oven.toast",
      "oven.bake-steam",
      "load-sequence",
      "c-Oven_Light",
      "envvar-OVEN_FAHRENHEIT",
    ]) {
      const shown = await page.locator(`[id="deprecation-${id}"] > p`).first().innerText();
      expect(words(shown)).toBe(deprecations[id].notice.text);
    }
    await target().getByRole("link", { name: "grill()" }).click();
    expect(await target().getAttribute("id")).toBe("oven.Oven.grill");

    const described = page.locator("#deprecation-load-sequence");
    expect(await described.innerText()).toMatch(/unevenly.*The floor is -1.*oven\.load\(\{0: tray\}\).*Ask the chef/s);
    expect(await described.getByRole("link", { name: "grill()" }).getAttribute("href")).toBe("#oven.Oven.grill");
    expect(await described.getByRole("link", { name: "manual" }).getAttribute("href")).toBe("https://example.org/fan");
    expect(await page.locator('a[href="#c.Oven_Ignite"]').count()).toBeGreaterThan(1);
    expect(read(root, "out/index.html")).toContain('href="api.html#deprecation-oven.Oven.toast"');
  });

  test("builds the page of the guide for authors", () => {
    const [guide = ""] = /^## From nothing.*?(?=^## )/ms.exec(read(PACKAGE_ROOT, "docs/authors.md")) ?? [];
    const root = project();
    for (const [, file, language, text = ""] of guide.matchAll(/(?:^`(.+)`:\n\n)?^```(\w+)\n([^`]*)^```/gm)) {
      if (file) writeFiles(root, { [file]: text });
      for (const [, args = ""] of language === "sh" ? text.matchAll(/^sundown (.*)/gm) : [])
        expect(sundown(root, args.split(" ")), args).toMatchObject({ status: 0 });
    }
    expect(sphinx(root, "-W", "-b", "text")).toMatchObject({ status: 0, stderr: "" });
    const notice = words((guide.match(/(?<=^> ).*/gm) ?? []).join(" ").replaceAll("`", ""));
    expect(notice).toMatch(/^Deprecated/);
    expect(words(read(root, "out/index.txt"))).toContain(notice);
  });

  test("warns at the line of each directive that it cannot show", () => {
    const root = ovenProject();
    addEntry(root, entry({ id: '"faulty"', name: '"roast"', description: '"An *open emphasis."' }));
    const directives = [
      ...[
        ".. deprecation:: load-sequense",
        ".. deprecation::",
        ".. removals:: soon",
        ".. deprecations::\n   :domain: rust",
      ],
      ...[".. function:: oven.boil()\n\n   .. deprecation::", ".. deprecation:: faulty"],
    ];
    writeFiles(root, { "docs/wrong.rst": `:orphan:\n\n${directives.join("\n\n")}\n` });
    const { status, stderr } = build(root);
    expect(status).toBe(0);
    // From Sphinx 8, a warning ends with its type.
    expect(stderr.replace(/ \[[\w.]+\]$/gm, "").match(/wrong\.rst:.*/g)).toEqual([
      'wrong.rst:3: WARNING: unknown deprecation id "load-sequense". Did you mean "load-sequence"?',
      "wrong.rst:5: WARNING: outside the description of an object, a deprecation needs an id.",
      expect.stringContaining('wrong.rst:7: WARNING: "soon" is not a version'),
      expect.stringContaining('wrong.rst:9: WARNING: unknown domain "rust"'),
      expect.stringContaining('wrong.rst:14: WARNING: the registry has no entry for "oven.boil"'),
      expect.stringMatching(/wrong.rst:16: WARNING: Inline emphasis/),
    ]);
  });

  test("builds a page again when the registry changes, in any builder", () => {
    const root = ovenProject();
    writeFiles(root, {
      "docs/coal.rst": ":orphan:\n\n.. module:: oven.coal\n\n.. deprecation::\n\n.. deprecation:: oven.coal\n",
    });
    expect(build(root, "-W", "-b", "text")).toMatchObject({ status: 0, stderr: "" });
    expect(words(read(root, "out/coal.txt")).match(/removed in version 3.0: The oven.coal module/g)).toHaveLength(2);
    addEntry(root, entry({ version: '{ deprecated = "2.50", removed = "tbd" }' }));
    expect(build(root, "-W", "-b", "text").status).toBe(0);
    expect(read(root, "out/changes/timetable.txt")).toContain("Deprecated in 2.50");
  });

  test("stops with the mend when the JSON is missing, or is something else", () => {
    const root = ovenProject();
    expect(sphinx(root).stderr).toMatch(/deprecations\.json: No such file.*sundown registry export/);
    const { status, stderr } = sphinx(root, "-D", "sundown_registry=../src/oven/deprecations.toml");
    expect([status, stderr]).toEqual([2, expect.stringContaining("is not the published JSON")]);
  });

  test("is not needed for the pages that `registry render` writes", () => {
    const root = ovenProject();
    rmSync(join(root, "docs"), { recursive: true });
    const awkward = {
      name: '"from_"',
      rationale: '"2. a*b | c_"',
      reason: '"other"',
      arg: '{ name = "x_", value = "\'`\'" }',
    };
    addEntry(
      root,
      entry({ ...awkward, replace: '{ description = "- Not this." }', moreinfo: '"https://example.org/a_"' }),
    );
    const index =
      "Oven\n====\n\n.. toctree::\n\n   notices\n   deprecations\n   removals\n\n.. py:method:: oven.Oven.grill()\n";
    writeFiles(root, { "docs/conf.py": "", "docs/index.rst": index });
    for (const page of ["notices", "deprecations", "removals"])
      sundown(root, ["registry", "render", "--page", page, "--output", `docs/${page}.rst`]);
    expect(sphinx(root, "-W", "--keep-going")).toMatchObject({ status: 0, stderr: "" });
    expect(read(root, "out/removals.html")).toContain('href="index.html#oven.Oven.grill"');
    expect(read(root, "out/removals.html")).toContain("<p>2. a*b | c_</p>");
  });
});
