import { expect, test } from "vitest";
import type { Markup } from "../../src/registry/format-names.ts";
import { render } from "../../src/registry/render/render.ts";
import { sundown } from "../support/project.ts";
import { entry, HEADING, loaded, ovenProject } from "./registries.ts";

const rendered = (...flags: string[]) => sundown(ovenProject(), ["registry", "render", ...flags]);
const headings = (...flags: string[]) => rendered(...flags).stdout.match(/(?<=^## ).*/gm) ?? [];

function notice(fields: Record<string, string | null>, markup: Markup = "text") {
  return render(loaded(HEADING + entry({ id: '"a"', ...fields })), markup, {
    page: "notices",
    ids: ["a"],
    domains: [],
    version: null,
  });
}

test("a notice states the version, the reason and the removal, then the subject, then the advice", () => {
  expect(rendered("--id", "oven.Oven.toast").stdout.split("\n")[1]).toBe(
    "Deprecated in version 2.1 (alias), removal not yet scheduled: The `toast()` method. Use the `grill()` method instead (added in version 1.4), which is a drop-in replacement.",
  );
  expect(rendered("--id", "load-sequence").stdout.split("\n")[1]).toBe(
    "Deprecated in version 2.0 (usability), to be removed in version 4.0: Passing an argument of type `Sequence` to the *trays* parameter of the `Oven.load()` and `Oven.reload()` methods while the fan runs. Pass an argument of type `dict` instead.",
  );
});

test.each<[Record<string, string | null>, string]>([
  [{ name: null, type: null }, "The oven module."],
  [{ arg: '{ name = ["a", "b"] }' }, "The a and b parameters of the bake() function."],
  [{ arg: '{ name = "a", kind = "position" }' }, "Passing an argument by position to the a parameter of"],
  [{ arg: '{ name = "a", kind = "optional" }' }, "Omitting the a parameter, which will be required, of"],
  [{ arg: '{ name = "a", value = ["None", false] }' }, "Passing None or False to the a parameter of"],
  [{ arg: '{ name = "a" }', replace: '{ name = "b" }' }, "Use the b parameter instead."],
  [{ name: '"Oven.fan"', type: '"attribute"', behavior: '["set", "del"]' }, "Setting or deleting the fan attribute."],
  [{ replace: '{ name = "stove.cook", thirdparty = true }' }, "Use stove.cook instead (from another package)."],
  [
    { soft: "true", version: '{ deprecated = "2", removed = "notplanned" }' },
    "Soft-deprecated in version 2 (obsolete), no removal planned:",
  ],
  [{ version: '{ deprecated = "unknown", removed = "tbd" }' }, "Deprecated (obsolete), removal to be decided:"],
])("%j is worded %j", (fields, words) => {
  expect(notice(fields)).toContain(words);
});

test("pages are grouped by version, in the order of PEP 440", () => {
  expect(headings("--page", "deprecations")).toEqual(
    ["2.10", "2.9", "2.1", "2.0", "1.0"].map((each) => `Deprecated in ${each}`),
  );
  expect(headings("--page", "removals")).toEqual([
    ...["To be removed in 4.0", "To be removed in 3.10", "Removed in 3.0"],
    ...["Removal not yet scheduled", "Removal to be decided", "No removal planned"],
  ]);
});

test.each([
  [["--version", "2.1"], ["Version 2.1"]],
  [
    ["--version", ">2.1,<3"],
    ["Version 2.10", "Version 2.9"],
  ],
  [
    ["--page", "removals", "--version", "3"],
    ["To be removed in 3.10", "Removed in 3.0"],
  ],
  [["--page", "removals", "--version", "tbd"], ["Removal to be decided"]],
  [["--page", "removals", "--domain", "envvar"], ["No removal planned"]],
  [["--version", "9"], []],
])("%j leaves %j", (flags, expected) => {
  expect(rendered(...flags).status).toBe(0);
  expect(headings(...flags)).toEqual(expected);
});

test.each([
  [["--id", "load-sequense"], "The nearest: load-sequence"],
  [["--version", "soon"], "give a version such as 2.1"],
  [["--domain", "pyy"], 'Did you mean "py"?'],
  [["--format", "pdf"], "The formats are: markdown, rst, text."],
])("%j is refused", (flags, message) => {
  expect(rendered(...flags)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});

test("a description is converted to Markdown", () => {
  const description = `
    Use :func:\`~a.b\`, **not** <b> or a_\\ b \\*c\\*::

        a.b(1)

    #. One
       more.

    .. code-block:: toml
       :caption: x

       a = 1

    .. note:: See \`it <https://a.b/c_d>\`_.

    .. a comment
  `;
  expect(
    notice({ description: `'''${description}'''` }, "markdown")
      .split("\n\n")
      .slice(1),
  ).toEqual([
    "Use `b()`, **not** \\<b> or a_b \\*c\\*:",
    "```python\na.b(1)\n```",
    "1. One more.",
    "```toml\na = 1\n```",
    "> **Note:**\n>\n> See [it](<https://a.b/c_d>).\n",
  ]);
});

test("a bar or a line end in a cell does not break the table", () => {
  const registry = loaded(HEADING + entry({ replace: '{ description = "Pass ``a | b``.\\nOr not." }' }));
  const page = render(registry, "markdown", { page: "removals", ids: [], domains: [], version: null });
  expect(page).toContain("| The `oven.bake()` function. | obsolete | 2.0 | Pass `a \\| b`. Or not. |\n");
});
