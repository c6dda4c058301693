import { join } from "node:path";
import { expect, test } from "vitest";
import { cpythonRegistries } from "../../scripts/audit-cpython/audit.ts";
import { stageAt } from "../../src/model/deprecation.ts";
import type { Report } from "../../src/model/finding.ts";
import { lifecycleOf } from "../../src/registry/deprecations.ts";
import { loadRegistry } from "../../src/registry/load.ts";
import { project, sundown } from "../support/project.ts";

function findingsIn(files: Record<string, string>, version: string, ...more: string[]) {
  const args = ["check", "--python-version", version, "--format", "json", "--show-suppressed", ...more];
  return (JSON.parse(sundown(project(files), args).stdout) as Report).findings;
}

const ENTRIES = cpythonRegistries().flatMap(({ entries }) => entries);

/** Its example only overrides the method, which the checker does not count as a use. */
const UNREPORTED = ["ast.NodeVisitor.visit_Num"];
/** From 3.13 a class in an enum has its new meaning, and code may rely on that. */
const UNREPORTED_IN = { "3.12": UNREPORTED, "3.14": [...UNREPORTED, "enum-inner-class"] };

test.each(Object.entries(UNREPORTED_IN))(
  "the checker reports the example of every entry that is in force in %s",
  (version, unreported) => {
    const due = ENTRIES.filter(({ fields }) => fields.example && stageAt(lifecycleOf(fields), version) !== "current");
    const files = Object.fromEntries(due.map(({ fields }, index) => [`example_${index}.py`, `${fields.example}`]));
    const found = findingsIn(files, version, "--possible");
    const isFound = (index: number) =>
      found.some(({ path, origin }) => path === `example_${index}.py` && origin === "registry");
    expect(due.length).toBeGreaterThan(100);
    expect(due.filter((_, index) => !isFound(index)).map(({ id }) => id)).toEqual(unreported);
  },
);

test("a deprecation is silent before it starts, once it is withdrawn, and once the default that it announced has come", () => {
  const main = "import locale, tarfile\nlocale.getdefaultlocale()\ntarfile.open('a.tar').extractall()\n";
  const linesIn = (version: string, ...more: string[]) =>
    findingsIn({ "main.py": main }, version, ...more).map(({ line }) => line);
  expect(["3.10", "3.13", "3.14", "3.15"].map((version) => linesIn(version))).toEqual([[], [2, 3], [2], []]);
  expect(["3.11", "3.14"].map((version) => linesIn(version, "--removed-by", "python=3.16"))).toEqual([[3], []]);
});

test("a withdrawal cannot come before the deprecation, or with a removal", () => {
  const version = 'version = { deprecated = "2.0", removed = "3.0", withdrawn = "1.0" }';
  const cwd = project({
    "bad.toml": `_schema_version = "0.1"\n[[py]]\nmodule = "oven"\nreason = "alias"\n${version}\n`,
  });
  const load = () => loadRegistry(join(cwd, "bad.toml"));
  expect(load).toThrow("`version.withdrawn` (1.0) is before the deprecation (2.0)");
  expect(load).toThrow("a withdrawn deprecation has no removal");
});

test("typeshed's marks count only where CPython deprecates", () => {
  const main = [
    "import argparse, asyncio, codecs, datetime, logging, os, pathlib, typing",
    "os.system('true'), os.popen('true'), os.stat('.').st_ctime, logging.getLevelName('INFO')",
    "codecs.open('a'), argparse.FileType(), asyncio.get_event_loop_policy(), asyncio.iscoroutinefunction(print)",
    "datetime.datetime.utcnow(), pathlib.PurePath('/').as_uri(), typing.NamedTuple('Point', x=int)",
    "logging.warn('the only one')",
  ];
  expect(findingsIn({ "main.py": main.join("\n") }, "3.11").map(({ symbol }) => symbol)).toEqual(["logging.warn"]);
});
