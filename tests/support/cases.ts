import { readFileSync } from "node:fs";
import { type CheckOptions, check } from "../../src/index.ts";
import { project } from "./project.ts";

const MARK = /(?:#|\/\/) (want|may): ([a-z-]+)\s*$/;

/** A small project in one file: see tests/cases/README.md. */
export function readCase(path: string) {
  const [head = "", ...parts] = readFileSync(path, "utf8").split(/^--- (\S+)\n/m);
  const header = Object.fromEntries(head.split("\n").map((line) => line.split(/: (.*)/)));
  const files: Record<string, string> = {};
  const wanted: string[] = [];
  const optional = new Set<string>();
  for (let at = 0; at < parts.length; at += 2) {
    const name = parts[at] as string;
    const lines = (parts[at + 1] as string).split("\n");
    for (const [index, line] of lines.entries()) {
      const [, kind, rule] = MARK.exec(line) ?? [];
      if (kind === "want") wanted.push(`${name}:${index + 1} ${rule}`);
      if (kind === "may") optional.add(`${name}:${index + 1}`);
    }
    files[name] = lines.map((line) => line.replace(MARK, "").trimEnd()).join("\n");
  }
  return { header, files, wanted, optional };
}

function optionsIn(args = ""): CheckOptions {
  const options: Record<string, string[] | boolean> = {};
  for (const [, flag = "", value] of args.matchAll(/--([\w-]+)(?: +([^-\s]\S*))?/g)) {
    const key = flag.replace(/-(\w)/g, (_, letter) => letter.toUpperCase());
    options[key] = value ? [...((options[key] as string[]) ?? []), value.replace(/^'|'$/g, "")] : true;
  }
  return options;
}

/** Checks a case in this process. `exhaustive` checks it again, without the prefilter. */
export async function runCase(path: string) {
  const { header, files, wanted, optional } = readCase(path);
  const names = Object.keys(files);
  const options: CheckOptions = {
    cwd: project(files),
    paths: names.filter((name) => !name.startsWith("lib/") && /\.(?:pyi?|c)$/.test(name)),
    pythonVersion: header["python-version"],
    searchPath: names.some((name) => name.startsWith("lib/")) ? ["lib"] : [],
    cache: false,
    ...optionsIn(header.args),
  };
  const { findings } = await check(options);
  const found = findings
    .filter(({ path, line }) => !optional.has(`${path}:${line}`))
    .map(({ path, line, rule }) => `${path}:${line} ${rule}`);
  const withCode = (place: string) => {
    const [, name = "", line] = /^(.*):(\d+)/.exec(place) ?? [];
    return `${place}: ${files[name]?.split("\n")[Number(line) - 1]?.trim()}`;
  };
  return {
    missed: wanted.filter((each) => !found.includes(each)).map(withCode),
    unwanted: [...new Set(found.filter((each) => !wanted.includes(each)))].map(withCode),
    findings,
    exhaustive: async () => (await check({ ...options, exhaustive: true })).findings,
  };
}
