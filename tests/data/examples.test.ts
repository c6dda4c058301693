import { expect, test } from "vitest";
import { cpythonRegistries } from "../../scripts/audit-cpython/audit.ts";
import type { Report } from "../../src/model/finding.ts";
import { project, sundown } from "../support/project.ts";

function findingsIn(files: Record<string, string>, version: string, ...more: string[]) {
  const args = ["check", "--python-version", version, "--format", "json", "--show-suppressed", ...more];
  return (JSON.parse(sundown(project(files), args).stdout) as Report).findings;
}

const ENTRIES = cpythonRegistries().flatMap(({ entries }) => entries.filter(({ domain }) => domain === "py"));

/** Its example only overrides the method, which the checker does not count as a use. */
const UNREPORTED = ["ast.NodeVisitor.visit_Num"];

test.each(["3.12", "3.14"])("the checker reports the example of every entry that is in force in %s", (version) => {
  const minor = (text: string) => Number(text.replace(/^2\..*/, "3.0").split(".")[1]);
  const due = ENTRIES.filter(({ fields }) => fields.example && minor(fields.version.deprecated) <= minor(version));
  const files = Object.fromEntries(due.map(({ fields }, index) => [`example_${index}.py`, `${fields.example}`]));
  const found = findingsIn(files, version, "--possible");
  const isFound = (index: number) =>
    found.some(({ path, origin }) => path === `example_${index}.py` && origin === "registry");
  expect(due.length).toBeGreaterThan(100);
  expect(due.filter((_, index) => !isFound(index)).map(({ id }) => id)).toEqual(UNREPORTED);
});
