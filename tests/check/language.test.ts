/** The checks of string literals and patterns, held against a real Python on generated input. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../src/index.ts";
import { fixed } from "../fix/fixing.ts";
import { project, sundown } from "../support/project.ts";
import { realPythons, runPython } from "../workspace/pythons.ts";

const PYTHON = realPythons(11).sort((a, b) => b.minor - a.minor)[0];
const pythonVersion = `3.${PYTHON.minor}`;

/** For each line of a file, which is an expression: its value or its error, and whether it warns. */
function evaluated(text: string): { result: string; warns: boolean }[] {
  const program = `
import json, re, warnings
def run(line):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try: result = ascii(eval(line, {"re": re, "x": 1}))
        except Exception as error: result = f"error: {error}"
    return {"result": result, "warns": bool(caught)}
print(json.dumps([run(line) for line in open("lines.txt", encoding="utf-8")]))`;
  return JSON.parse(runPython(PYTHON.executable, ["-c", program], { cwd: project({ "lines.txt": text }) }));
}

function joined(pieces: string[]) {
  return fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((each) => each.join(""));
}

async function reportedLines(text: string) {
  const { findings } = await check({ cwd: project({ "main.py": text }), pythonVersion, cache: false });
  return [...new Set(findings.map(({ line }) => line))];
}

test("a literal is reported exactly when Python warns of it, and the fix keeps its value", async () => {
  const body = joined(
    String.raw`\d \. \\ \n \' \8 \0 \377 \400 \777 \x41 \u0041 \N{BULLET} {x} \{x} {{ a 7`.split(" "),
  );
  const literal = fc.tuple(fc.constantFrom("", "b", "u", "f", "r", "rb", "rf"), fc.constantFrom('"', "'''"), body);
  const all = fc
    .sample(literal, { seed: 16, numRuns: 600 })
    .map(([prefix, quote, text]) => prefix + quote + text + quote);
  const outcomes = evaluated(all.join("\n"));
  const runs = (_: unknown, index: number) => !outcomes[index].result.startsWith("error");
  const [text, before] = [all.filter(runs).join("\n"), outcomes.filter(runs)];
  const warning = before.flatMap(({ warns }, index) => (warns ? [index + 1] : []));
  expect(warning.length).toBeGreaterThan(100);
  expect(await reportedLines(text)).toEqual(warning);
  const { texts } = await fixed(project({ "main.py": text }), { pythonVersion });
  expect(evaluated(texts["main.py"])).toEqual(before.map(({ result }) => ({ result, warns: false })));
});

test("a pattern is reported exactly when `re` warns of it or refuses its flags", async () => {
  const pattern = joined(String.raw`[ [ [^ ] ] [a a] - -- && || + z \[ \] \- (?i) (?s) (?i:a) (?#c) (a) |`.split(" "));
  const all = [...new Set(fc.sample(pattern, { seed: 16, numRuns: 3000 }))].map((each) => `re.compile(r"${each}")`);
  const outcomes = evaluated(all.join("\n"));
  const counts = (_: unknown, index: number) => !/^error: (?!global flags)/.test(outcomes[index].result);
  const faulty = outcomes
    .filter(counts)
    .flatMap(({ result, warns }, index) => (warns || result.startsWith("error") ? [index + 2] : []));
  expect(faulty.length).toBeGreaterThan(100);
  expect(await reportedLines(["import re", ...all.filter(counts)].join("\n"))).toEqual(faulty);
});

test("a behaviour has a timetable, under its id", async () => {
  const cwd = project({ "main.py": 'import re\nre.compile("\\d")\nbool(NotImplemented)\n' });
  const found = async (pythonVersion: string, more = {}) =>
    (await check({ cwd, pythonVersion, cache: false, ...more })).findings.map(
      ({ rule, symbol, category }) => `${rule} ${symbol} ${category}`,
    );
  expect(await found("3.8")).toEqual(["deprecated invalid-escape-sequence DeprecationWarning"]);
  expect(await found("3.8", { removedBy: ["python=3.14"] })).toEqual([
    "deprecated not-implemented-truth DeprecationWarning",
  ]);
  expect(await found("3.14")).toEqual([
    "deprecated invalid-escape-sequence SyntaxWarning",
    "removed not-implemented-truth DeprecationWarning",
  ]);
  expect(sundown(cwd, ["explain", "not-implemented-truth", "--python-version", "3.13"]).stdout).toContain("3.14");
});
