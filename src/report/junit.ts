import type { Finding, Report } from "../model/finding.ts";
import { append } from "../model/maps.ts";
import { printable } from "../model/printable.ts";
import { apiOf, counted, descriptionOf, labelOf, locationOf, SUPPRESSION_MEANINGS } from "./wording.ts";

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** A suite for each file, and in it a failed test for each finding. A suppressed finding is a skipped test. */
export function format({ files, findings }: Report): string {
  const byPath = new Map<string, Finding[]>();
  for (const finding of findings) append(byPath, finding.path, finding);
  const suites = findings.length > 0 ? [...byPath].flatMap(([path, own]) => suiteOf(path, own)) : cleanSuite(files);
  const root = element("testsuites", { name: "sundown", ...totalsOf(findings) }, suites);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.join("\n")}\n`;
}

function totalsOf(findings: Finding[]): Record<string, number> {
  const skipped = findings.filter(({ suppressed }) => suppressed).length;
  return { tests: findings.length || 1, failures: findings.length - skipped, errors: 0, skipped };
}

/** Jenkins fails a build whose report holds no test. */
function cleanSuite(files: number): string[] {
  const test = element("testcase", { classname: "sundown", name: `No findings in ${counted(files, "file")}` });
  return element("testsuite", { name: "sundown", ...totalsOf([]) }, test);
}

function suiteOf(path: string, findings: Finding[]): string[] {
  // GitLab drops a test whose name repeats, and compares branches by name: so names have a number, and no line.
  const seen = new Map<string, number>();
  const tests = findings.flatMap((finding) => {
    const name = [finding.rule, apiOf(finding)].filter(Boolean).join(": ");
    const occurrence = (seen.get(name) ?? 0) + 1;
    seen.set(name, occurrence);
    return testOf(finding, occurrence > 1 ? `${name} #${occurrence}` : name);
  });
  return element("testsuite", { name: path, ...totalsOf(findings) }, tests);
}

function testOf(finding: Finding, name: string): string[] {
  const { path, cell, line, rule, suppressed } = finding;
  const description = descriptionOf(finding);
  const detail = `${locationOf(finding)}: ${labelOf(finding)}: ${description}`;
  const outcome = suppressed
    ? element("skipped", { message: `Suppressed, because ${SUPPRESSION_MEANINGS[suppressed]}.` }, detail)
    : element("failure", { type: rule, message: description }, detail);
  return element("testcase", { classname: path, name, file: path, ...(cell === undefined && { line }) }, outcome);
}

/** The lines of an element that holds text, or the lines of other elements. */
function element(tag: string, attributes: Record<string, string | number>, content: string | string[] = []): string[] {
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}="${escaped(String(value))}"`);
  const start = `<${tag} ${pairs.join(" ")}`;
  if (typeof content === "string") return [`${start}>${escaped(content)}</${tag}>`];
  return content.length > 0 ? [`${start}>`, ...content.map((line) => `  ${line}`), `</${tag}>`] : [`${start}/>`];
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}
