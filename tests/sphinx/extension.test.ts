import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";
import { entry, ovenProject } from "../registry/registries.ts";
import { project, sundown, writeFiles } from "../support/project.ts";
import { browserPage, installCommand, lacksBrowser, lacksSphinx, read, sphinx, withoutTypes, words } from "./sphinx.ts";

function build(root: string, ...flags: string[]) {
  expect(sundown(root, ["registry", "export", "--output", "docs/deprecations.json"]).status).toBe(0);
  return sphinx(root, ...flags);
}

const addEntry = (root: string, text: string) => appendFileSync(join(root, "src/oven/deprecations.toml"), text);

describe.skipIf(lacksSphinx)("the Sphinx extension", () => {
  test.skipIf(lacksBrowser)("builds pages whose notices, tables and links work", async () => {
    const root = ovenProject();
    expect(build(root, "-n", "-W", "-j", "2")).toMatchObject({ status: 0, stderr: "" });
    expect(read(root, "out/deprecations.json")).toBe(read(root, "docs/deprecations.json"));
    expect(read(root, "out/deprecations.csv")).toBe(sundown(root, ["registry", "export", "--format", "csv"]).stdout);

    const page = await browserPage();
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
    const root = installCommand(project());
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
    expect(withoutTypes(stderr).match(/wrong\.rst:.*/g)).toEqual([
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

  test.each([
    ["with --output", (root: string) => build(root)],
    [
      "to standard output",
      (root: string) => writeFiles(root, { "docs/deprecations.json": sundown(root, ["registry", "export"]).stdout }),
    ],
  ])("warns when the registry has changed since it was exported %s", (_, exportIt) => {
    const root = ovenProject();
    exportIt(root);
    const own = "src/oven/deprecations.toml";
    writeFiles(root, { [own]: read(root, own).replaceAll("\n", "\r\n") });
    expect(sphinx(root, "-b", "dummy").stderr).toBe("");
    addEntry(root, entry({ name: '"roast"' }));
    expect(sphinx(root, "-b", "dummy").stderr).toMatch(
      /WARNING: .*json is out of date: .*deprecations.toml has changed/,
    );
  });

  test("reads the JSON of the first release, and adds links to it without Node.js", () => {
    const root = ovenProject();
    writeFiles(root, { "docs/deprecations.json": read(PACKAGE_ROOT, "tests/fixtures/registry-0.1/published.json") });
    appendFileSync(join(root, "docs/api.rst"), "\n.. function:: roast()\n\n   .. deprecated-removed:: 2.0 4.0\n");
    expect(sphinx(root, "-W", "-D", "html_baseurl=https://oven.example")).toMatchObject({ status: 0, stderr: "" });
    expect(read(root, "out/api.html")).toContain("Deprecated since version 2.0, will be removed in version 4.0.");
    expect(JSON.parse(read(root, "out/deprecations.json")).deprecations["oven.Oven.toast"].url).toBe(
      "https://oven.example/api.html#deprecation-oven.Oven.toast",
    );
    appendFileSync(join(root, "docs/api.rst"), "      :reason: alias\n");
    expect(sphinx(root).stderr).toMatch(/api.rst:41: WARNING: a directive with options needs the `sundown` command/);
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
