/** How each tool is asked for deprecations alone, and how its answer is read. */
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import type { Report } from "../../src/model/finding.ts";
import { PACKAGE_ROOT } from "../../src/workspace/assets.ts";

export interface Tool {
  name: string;
  argv: string[];
  placesIn(output: string, cwd: string): string[];
}

interface PyrightOutput {
  generalDiagnostics: { file: string; rule?: string; range: { start: { line: number } } }[];
}

export const COMMAND = join(PACKAGE_ROOT, "dist", "cli.js");

export function sundown(python: string): Tool {
  return {
    name: "Sundown",
    argv: [process.execPath, COMMAND, "check", "--python", python, "--format", "json"],
    placesIn: (output) => (JSON.parse(output) as Report).findings.map(({ path, line }) => `${path}:${line}`),
  };
}

/** Its rules are set in each project's `pyrightconfig.json`. */
export function pyright(python: string): Tool {
  const script = createRequire(import.meta.url).resolve("pyright/index.js");
  return {
    name: "Pyright",
    argv: [process.execPath, script, "--pythonpath", python, "--outputjson"],
    placesIn: (output, cwd) =>
      (JSON.parse(output) as PyrightOutput).generalDiagnostics
        .filter(({ rule }) => rule === "reportDeprecated")
        .map(({ file, range }) => `${relative(cwd, file)}:${range.start.line + 1}`),
  };
}

/** `folder` holds their commands. */
export function nativePeers(python: string, folder: string): Tool[] {
  const placesBy = (pattern: RegExp) => (output: string) => output.match(pattern) ?? [];
  const ty = "--ignore all --error deprecated --output-format concise";
  const pyrefly = "--preset default --only deprecated --error deprecated --output-format min-text";
  return [
    {
      name: "ty",
      argv: [join(folder, "ty"), "check", "--python", python, ...ty.split(" ")],
      placesIn: placesBy(/^\S+:\d+(?=:\d+: error\[deprecated\])/gm),
    },
    {
      name: "Pyrefly",
      argv: [join(folder, "pyrefly"), "check", "--python-interpreter-path", python, ...pyrefly.split(" ")],
      placesIn: placesBy(/(?<=^ERROR )[^\s:]+:\d+(?=:.*\[deprecated\]$)/gm),
    },
  ];
}
