/**
 * Each file in `pairs/` is a small project in the format of `tests/cases`, written as a diff: a line that starts with
 * `-` is there only before `--fix`, and one with `+` only after. Its header may have `python-version`, `unsafe: yes`,
 * and `runs: 3.X`, the newest Python on which `main.py` runs before the fix. It must print the same afterwards.
 */
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readCase } from "../support/cases.ts";
import { project, writeFiles } from "../support/project.ts";
import { realPythons, runPython } from "../workspace/pythons.ts";
import { fixed } from "./fixing.ts";

const FOLDER = join(import.meta.dirname, "pairs");
const PYTHONS = realPythons(9).sort((a, b) => b.minor - a.minor);

function side(files: Record<string, string>, without: string) {
  const keep = (text: string) =>
    text
      .split("\n")
      .filter((line) => !line.startsWith(without))
      .map((line) => line.replace(/^[-+]/, ""));
  return Object.fromEntries(Object.entries(files).map(([name, text]) => [name, keep(text).join("\n")]));
}

for (const name of readdirSync(FOLDER).sort()) {
  const { header, files } = readCase(join(FOLDER, name));
  const [before, after] = [side(files, "+"), side(files, "-")];
  const options = {
    paths: Object.keys(files).filter((path) => /\.pyi?$/.test(path) && !path.startsWith("lib/")),
    searchPath: Object.keys(files).some((path) => path.startsWith("lib/")) ? ["lib"] : [],
    pythonVersion: header["python-version"] ?? "3.13",
    unsafeFixes: header.unsafe === "yes",
  };

  test(`${name}: ${header.about}`, async () => {
    const cwd = project(before);
    const { texts, notes } = await fixed(cwd, options);
    expect({ ...before, ...texts }).toEqual(after);
    expect(notes).toEqual([]);
    writeFiles(cwd, texts);
    expect((await fixed(cwd, options)).texts).toEqual({});
  });

  if (!header.runs) continue;
  const python = PYTHONS.find(({ minor }) => minor <= Number(header.runs.slice(2)));
  test.skipIf(!python)(`${name} prints the same before and after`, () => {
    const program = "import runpy, sys; sys.path.append('lib'); runpy.run_path('main.py', run_name='__main__')";
    const printed = (each: Record<string, string>) =>
      runPython(python?.executable ?? "", ["-W", "ignore", "-c", program], { cwd: project(each) });
    expect(printed(before)).not.toBe("");
    expect(printed(after)).toBe(printed(before));
  });
}
