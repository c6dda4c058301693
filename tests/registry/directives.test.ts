import { join } from "node:path";
import { expect, test } from "vitest";
import { addDirective } from "../../src/audit/list/directive-entries.ts";
import { fullDirectivesIn } from "../../src/audit/list/sphinx-sources.ts";
import { loadRegistry } from "../../src/registry/load.ts";
import { asPlainText } from "../../src/registry/markup.ts";
import { bodyOf } from "../../src/registry/notice.ts";
import type { Entry } from "../../src/registry/registry.ts";
import { sundown, writeFiles } from "../support/project.ts";
import { kilnProject } from "./registries.ts";

const KINDS: Record<string, string> = { "a.g": "function", "a.C.n": "method", "a.sub": "module" };
const METHOD = ".. method:: C.m(x)";

/** The options are parted by bars. */
function outcomeOf(options: string, parent = METHOD, versions = "1.0 2.0", known = new Map<string, Entry>()) {
  const lines = [`.. deprecated-removed:: ${versions}`, ...options.split(" | ").map((each) => `   ${each}`)];
  const source = `.. module:: a\n\n${parent}\n\n${lines.map((line) => (parent ? `   ${line}` : line)).join("\n")}\n`;
  const [directive] = fullDirectivesIn("a.rst", source);
  if (!directive) throw new Error("No directive was read.");
  return addDirective(directive, known, (_, name) => KINDS[name]);
}

function entryOf(options: string, parent?: string) {
  const outcome = outcomeOf(`:reason: alias | ${options}`, parent);
  if ("faults" in outcome) throw new Error(outcome.faults.join("\n"));
  return outcome.entry;
}

test.each([
  [":replace: :meth:`n` | :dropin:", "Use the a.C.n() method instead, which is a drop-in replacement."],
  [":replace: :py:func:`~g`, :func:`the other <b.h>` or ``b.i()``", "Use g, b.h or b.i instead."],
  [":replace: :class:`dict`", "Use dict instead."],
  [":replace: :ref:`migration`", "Use migration instead."],
  [":replace: https://a.example/b | :replace-desc: It is faster.", "Use https://a.example/b instead. It is faster."],
  [":replace: Do it by hand", "Do it by hand."],
  [":param: x | :replace: :func:`h`", "Use a.h instead."],
  [":param: x | :replace-param: y", "Use the y parameter instead."],
  [":param: x | :replace-param: y | :replace-value: 0", "Pass 0 for the y parameter instead."],
  [
    ":replace: :func:`g` | :replace-param: y | :replace-type: int",
    "Use a.g with an argument of type int for the y parameter instead.",
  ],
])("%s gives its advice", (options, advice) => {
  expect(asPlainText(bodyOf(entryOf(options))).replace(/^.*? method\. /, "")).toBe(advice);
});

test.each([
  [":targets: n, gone()", ".. class:: C", { module: "a", name: ["C.n", "C.gone"], type: "method" }],
  [":child: C.old a.C.older", ".. class:: C", { name: ["C.old", "C.older"], type: "attribute" }],
  [":targets: :exc:`Oops`", "", { module: "a", name: "Oops", type: "exception" }],
  [":targets: a.b.D.m | :param: x, y", "", { module: "a", name: "b.D.m", type: "method", arg: { name: ["x", "y"] } }],
  [":targets: sub", "", { module: "a.sub" }],
  [":targets: size", ".. c:struct:: Box", { name: "Box.size", type: "member" }],
  [":domain: program | :targets: --fast", "", { name: "--fast" }],
  [":domain: none | :targets: the old file format", "", { name: "the old file format" }],
  [
    ":behavior: set, del | :warning: :exc:`FutureWarning`",
    METHOD,
    { id: "a.C.m-set-del", behavior: ["set", "del"], raises: "FutureWarning" },
  ],
  [":warning: none | :error: False", METHOD, { raises: false, error: false }],
  [':param: x | :toml: arg.kind = "position"', METHOD, { arg: { name: "x", kind: "position" } }],
])("%s under %j", (options, parent, fields) => {
  expect(entryOf(options, parent).fields).toMatchObject(fields);
});

test.each([
  [":param: x", ":reason: is required"],
  [":reason: other", "needs :reason-desc:"],
  [":reason: alas", ':reason: has the unknown value "alas". Did you mean "alias"?'],
  [":reason: alias | :replce: g", 'unknown option "replce". Did you mean "replace"?'],
  [":reason: alias | :type: str", ":type: needs :param:"],
  [":reason: alias | :value: 1", ":value: needs :param:"],
  [":reason: alias | :param:", ":param: needs a value"],
  [":reason: alias | :dropin:", ":dropin: needs exactly one"],
  [":reason: alias | :replace: g, h | :dropin:", ":dropin: needs exactly one"],
  [":reason: alias | :replace: g | :dropin: no", ":dropin: takes no value"],
  [":reason: alias | :replace-param: y", ":replace-param: needs :param: or :replace:"],
  [":reason: alias | :replace-value: 1", ":replace-value: needs :param: or :replace-param:"],
  [":reason: alias | :replace-version: 1.0", ":replace-version: needs :replace:"],
  [":reason: alias | :warn-version: 0.9", ":warn-version: (0.9) is before the deprecation"],
  [":reason: alias | :warning: false | :warn-version: 1.1", ":warning: is false, yet :warn-version:"],
  [":reason: alias | :display: above", ':display: has the unknown value "above"'],
  [":reason: alias | :domain: rust", ':domain: has the unknown value "rust"'],
  [":reason: alias | :domain: c", "Name what is deprecated in :targets:"],
  [":reason: alias | :targets: n", "A method has no children"],
  [":reason: alias | :param: x | :type: int | :paramtype: str", "given twice"],
  [":reason: alias | :toml: soft =", "not valid TOML"],
])("%s is a fault", (options, fault) => {
  expect(outcomeOf(options)).toEqual({ faults: [expect.stringContaining(fault)] });
});

test("so are wrong versions, and two entries with one id", () => {
  expect(outcomeOf(":reason: alias", METHOD, "1.0 soon")).toEqual({
    faults: [expect.stringContaining('the second argument "soon" is not a version')],
  });
  const known = new Map<string, Entry>();
  const [first, same, other] = ["alias", "alias", "safety"].map((why) =>
    outcomeOf(`:reason: ${why}`, METHOD, "1 2", known),
  );
  expect(same).toEqual(first);
  expect(other).toEqual({ faults: [expect.stringContaining('duplicate id "a.C.m": the entry at a.rst:5')] });
});

test("`list` reads them in docs and docstrings, and stops at a faulty one", () => {
  const root = kilnProject();
  expect(sundown(root, ["list", ".", "--output", "all.toml"]).status).toBe(0);
  const { entries, warnings } = loadRegistry(join(root, "all.toml"));
  expect(warnings).toEqual([]);
  expect(entries.filter(({ id }) => /brush|^kiln.burn/.test(id)).map(({ fields }) => fields)).toEqual([
    {
      ...{
        module: "kiln",
        name: "burn",
        type: "function",
        version: { deprecated: "2.1", removed: "4.0" },
        reason: "alias",
      },
      replace: { name: "kiln.fire", version: "1.4", dropin: true },
      description: "Read the `manual`_, and don't hurry.",
    },
    expect.objectContaining({ module: "kiln.glaze", arg: { name: "lead" }, reason: "safety" }),
  ]);
  writeFiles(root, { "docs/new.rst": ".. function:: kiln.f()\n\n   .. deprecated:: 1.0\n      :param: x\n" });
  expect(sundown(root, ["list", "docs"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("docs/new.rst:3: :reason: is required"),
  });
});
