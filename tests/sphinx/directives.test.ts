import { appendFileSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { loadRegistry } from "../../src/registry/load.ts";
import { entry, kilnProject } from "../registry/registries.ts";
import { checkJson } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";
import { browserPage, installCommand, lacksBrowser, lacksSphinx, read, sphinx, withoutTypes, words } from "./sphinx.ts";

const SITE = "https://kiln.example/en/";
const CLEAN = { status: 0, stderr: "" };

const kiln = () => installCommand(kilnProject());
const published = (root: string) => JSON.parse(read(root, "out/deprecations.json"));
const fieldsById = (path: string) =>
  Object.fromEntries(loadRegistry(path).entries.map(({ id, fields }) => [id, fields]));
const edit = (root: string, name: string, from: string, to: string) =>
  writeFiles(root, { [name]: read(root, name).replace(from, to) });

function docs(index: string, conf = "") {
  const heading = 'version = "3.0"\nextensions = ["sphinx.ext.autodoc", "sundown.sphinx"]\n';
  return installCommand(project({ "docs/conf.py": heading + conf, "docs/index.rst": index }));
}

describe.skipIf(lacksSphinx)("directives as a source", () => {
  test.skipIf(lacksBrowser)("one build shows every notice, and each published link leads to it", async () => {
    const root = kiln();
    expect(sphinx(root, "-W")).toMatchObject(CLEAN);
    const { deprecations } = published(root);
    const page = await browserPage();
    const visit = async (url: string) => {
      await page.goto(url.replace(SITE, `${pathToFileURL(join(root, "out")).href}/`));
      return page.locator(":target");
    };
    for (const id of [
      "kiln.dip",
      "kiln.smoke",
      "kiln.fire-cone",
      "kiln.burn",
      "kiln.glaze.brush-lead",
      "c-Kiln_Light",
    ]) {
      const shown = await (await visit(deprecations[id].url)).locator("p").first().innerText();
      expect(words(shown)).toBe(deprecations[id].notice.text);
    }
    for (const name of ["open", "shut"]) {
      const notice = await visit(deprecations["kiln.Kiln.open"].links[`kiln.Kiln.${name}`].url);
      expect(await notice.locator("xpath=../../dt").getAttribute("id")).toBe(`kiln.Kiln.${name}`);
      expect(await notice.getByRole("link", { name: "manual" }).getAttribute("href")).toBe(
        "https://example.org/manual",
      );
    }
    const bare = await visit(deprecations["kiln.Kiln.cool-while-the-fan-runs"].url);
    expect(words(await bare.innerText())).toBe(
      "Deprecated in version 2.6 (safety), removal to be decided. Stop the fan first.",
    );
    // What has no notice links to its row, and a plain directive to what it stands under.
    expect(await (await visit(deprecations["kiln.Kiln.age"].url)).locator("..").innerText()).toContain("kiln.Kiln.age");
    expect(await (await visit(deprecations["kiln.soak"].url)).innerText()).toContain("kiln.soak()");
    expect(await page.locator(".sundown-notice", { hasText: "age" }).count()).toBe(0);
    expect(await page.locator(".sundown-notice", { hasText: "tilt()" }).count()).toBe(1);

    await visit(`${SITE}shelves.html`);
    await page.locator(".sundown-notice").getByRole("link", { name: "burn()" }).click();
    await page.waitForURL(/api\.html#kiln\.burn$/);
    await visit(`${SITE}changes/notes.html`);
    expect(await page.locator(".sundown-notice").innerText()).toContain("and don’t hurry");
    await visit(`${SITE}changes/timetable.html`);
    expect(await page.locator("tbody tr").count()).toBe(Object.keys(deprecations).length);
    await page.locator("tr", { hasText: "kiln.burn()" }).getByRole("link", { name: "Details" }).click();
    await page.waitForURL(/api\.html#deprecation-kiln\.burn$/);
  });

  test("the JSON fits its schema, agrees with `list`, and gives a user's finding its link", () => {
    const root = kiln();
    expect(sphinx(root, "-W")).toMatchObject(CLEAN);
    const schema = JSON.parse(sundown(root, ["registry", "schema", "--published"]).stdout);
    expect(JSON.parse(read(root, "out/deprecations.schema.json"))).toEqual(schema);
    const isValid = new Ajv({ strict: false }).compile(schema);
    expect([isValid(published(root)), isValid.errors]).toEqual([true, null]);
    expect(published(root).deprecations).toMatchObject({
      "kiln.burn": { links: { "kiln.burn": { source: { file: "api.rst", line: 39 } } } },
      "kiln.glaze.brush-lead": { source: { file: "kiln/glaze.py", line: 15 } },
      "kiln.glaze.pour-jug": { arg: { name: "jug" }, source: { line: 27 } },
      "kiln.dip": { source: { file: "deprecations.toml", line: 3 } },
    });
    expect(read(root, "out/deprecations.csv")).toContain("kiln.soak,function,deprecated");

    expect(sundown(root, ["list", "docs", "--output", "listed.toml"]).status).toBe(0);
    const listed = fieldsById(join(root, "listed.toml"));
    expect(Object.keys(listed)).toHaveLength(13);
    expect(fieldsById(join(root, "out/deprecations.json"))).toEqual(expect.objectContaining(listed));

    writeFiles(root, {
      "src/kiln/__init__.py": "def fire(pot, heat=1, cone=None, fan=None): ...\ndef burn(pot): ...\n",
      "app.py": "import kiln\nkiln.fire(1)\nkiln.fire(1, fan=2)\nkiln.burn(1)\n",
    });
    const { findings, stderr } = checkJson(root, ["app.py", "--registry", "out/deprecations.json"]);
    expect(stderr).not.toContain("warning");
    expect(findings.map(({ line, url }) => [line, url])).toEqual([
      [3, `${SITE}api.html#kiln.fire`],
      [4, `${SITE}api.html#deprecation-kiln.burn`],
    ]);
  });

  test("parallel and incremental builds give the pages of a fresh one", () => {
    const root = kiln();
    const pages = () =>
      readdirSync(join(root, "out"), { recursive: true, encoding: "utf8" })
        .filter((name) => /\.html$|^deprecations\./.test(name))
        .sort()
        .map((name) => [name, read(root, `out/${name}`)]);
    expect(sphinx(root, "-W", "-j", "2")).toMatchObject(CLEAN);
    // Each of these changes a page other than the file that is edited.
    edit(root, "docs/api.rst", "See :func:`burn`.", "Hold on.");
    edit(root, "docs/api.rst", ":dropin:\n\n      Read", ":display: none\n\n      Read");
    appendFileSync(join(root, "src/kiln/deprecations.toml"), entry({ module: '"kiln.glaze"', name: '"spray"' }));
    expect(sphinx(root, "-W")).toMatchObject(CLEAN);
    const incremental = pages();
    expect(read(root, "out/shelves.html")).toContain("Hold on.");
    expect(read(root, "out/index.html")).toContain("changes/notes.html#deprecation-kiln.burn");
    expect(read(root, "out/glaze.html")).toContain('id="deprecation-kiln.glaze.spray"');
    for (const jobs of ["1", "2"]) {
      rmSync(join(root, "out"), { recursive: true });
      expect(sphinx(root, "-W", "-j", jobs)).toMatchObject(CLEAN);
      expect(pages()).toEqual(incremental);
    }
  });

  test.each(["latex", "singlehtml"])("the %s builder, which joins the pages, has the notices too", (builder) => {
    const root = kiln();
    expect(sphinx(root, "-W", "-b", builder)).toMatchObject(CLEAN);
    const text = read(root, builder === "latex" ? "out/kiln.tex" : "out/index.html");
    expect(text.match(/\(doors are automatic\)/g)).toHaveLength(2);
  });

  test("without options they render as they do without the extension", () => {
    const index = `.. function:: a.f(x)

   .. deprecated:: 1.0 Use *g*.

      More.

   .. deprecated:: 1.1
      :func:\`g\` is better: it works.

   .. deprecated-removed:: 1.2 2.0
`;
    const own = `from docutils import nodes
from docutils.parsers.rst import Directive
class Own(Directive):
    required_arguments = 2
    def run(self):
        return [nodes.paragraph("", "Gone in " + self.arguments[1])]
def setup(app):
    app.add_directive("deprecated-removed", Own)
`;
    const body = (conf: string) => {
      const root = docs(index, own + conf);
      expect(sphinx(root, "-W")).toMatchObject(CLEAN);
      return /<dl class="py function".*<\/dl>/s.exec(read(root, "out/index.html"))?.[0];
    };
    const plain = body("extensions = []\n");
    expect(plain).toContain("Gone in 2.0");
    expect(body("")).toBe(plain);
  });

  test("a directive without words is about what the paragraph above it deprecates", () => {
    const root = docs(".. function:: a.f(x)\n\n   The *x* parameter is deprecated.\n\n   .. deprecated:: 1.0\n");
    expect(sphinx(root, "-W")).toMatchObject(CLEAN);
    expect(Object.keys(published(root).deprecations)).toEqual(["a.f-x"]);
  });

  test("a wrong combination is a warning at its line in every build, and its text stays", () => {
    const root = docs(
      ".. function:: a.f(x)\n\n   .. deprecated-removed:: 1.0 2.0\n      :dropin:\n\n      Mind *this*.\n",
    );
    for (const _ of ["fresh", "incremental"]) {
      expect(withoutTypes(sphinx(root, "-b", "text").stderr).match(/index\.rst.*/g)).toEqual([
        expect.stringMatching(/^index.rst:3: WARNING: :reason: is required/),
        expect.stringMatching(/^index.rst:3: WARNING: :dropin: needs exactly one/),
      ]);
    }
    expect(read(root, "out/index.txt")).toMatch(
      /Deprecated since version 1.0, removed in version 2.0\.\s*Mind \*this\*/,
    );
  });

  test("autodoc adds a notice once, and not to an alias or beside the author's own", () => {
    const root = docs(
      ".. automodule:: a\n   :members:\n   :undoc-members:\n",
      'sundown_registry = "d.toml"\nautoclass_content = "both"\n',
    );
    const names = ["bare", "own", "plain", "C", "C.m", "LIMIT"];
    writeFiles(root, {
      "src/a.py": `"""A module."""
def bare(): ...
twin = bare
def own():
    """.. deprecation::"""
def plain():
    """.. deprecated:: 2.0"""
def hidden(): ...
class C:
    """A class."""
    def __init__(self):
        """Makes one."""
    @classmethod
    def m(cls): ...
#: A limit.
LIMIT = 1
`,
      "docs/d.toml": [
        '_schema_version = "0.1"\n',
        entry({ module: '"a"', name: null, type: null }),
        entry({ module: '"a"', name: '"hidden"', docs: '{ display = "none" }' }),
        ...names.map((name) => entry({ module: '"a"', name: `"${name}"` })),
      ].join(""),
    });
    const shown = (...flags: string[]) => {
      expect(sphinx(root, "-W", "-b", "text", ...flags)).toMatchObject(CLEAN);
      return words(read(root, "out/index.txt")).match(/(?<=4\.0: The )\w+|since version 2.0/g);
    };
    expect(shown()).toEqual(["a", "C", "m", "LIMIT", "bare", "own", "since version 2.0"]);
    expect(shown("-D", "sundown_autodoc=0")).toEqual(["own", "since version 2.0"]);
  });

  test("a faulty registry stops the build with its line, and an unknown field is a warning", () => {
    const root = kiln();
    edit(root, "src/kiln/deprecations.toml", "replace =", "replaces =");
    expect(sphinx(root, "-b", "dummy").stderr).toMatch(/WARNING: .*toml:9: .*unknown field "replaces"/);
    edit(root, "src/kiln/deprecations.toml", '"superseded"', '"alas"');
    expect(sphinx(root)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/toml:8: `reason` has the unknown/),
    });
  });
});
