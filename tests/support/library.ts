import type { Finding, Report } from "../../src/model/finding.ts";
import { sundown } from "./project.ts";

/** A module with one deprecated function that has a safe fix, one that has none, and a deprecated parameter. */
export const LIBRARY = `from typing import Annotated
from typing_extensions import deprecated

def new(x=0):
    return x

@deprecated("Use \`new\` instead. It will be removed in version 3.0.")
def old(x=0):
    return new(x)

@deprecated("It has no purpose.")
def idle(): ...

def draw(data, quiet: Annotated[bool, deprecated("It has no effect.")] = False): ...
`;

/** Runs `sundown check` with JSON output. */
export function checkJson(cwd: string, args: string[] = [], options: Parameters<typeof sundown>[2] = {}) {
  const { status, stdout, stderr } = sundown(cwd, ["check", "--format", "json", ...args], options);
  if (status !== 0 && status !== 1) throw new Error(`The check failed with status ${status}: ${stderr}`);
  const report = JSON.parse(stdout) as Report;
  return { ...report, status, stderr, places: report.findings.map(placeOf) };
}

/** Such as "app.py:3 lib.old", or "book.ipynb:2:1 unchecked" with the cell before the line. */
function placeOf({ path, cell, line, symbol, rule }: Finding) {
  return `${path}:${cell ? `${cell}:` : ""}${line} ${symbol ?? rule}`;
}
