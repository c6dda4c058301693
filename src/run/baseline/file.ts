import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { decodeText } from "../../model/decode-text.ts";
import { causeOf, InputError } from "../../model/errors.ts";
import { LineMap } from "../../model/line-map.ts";
import { printableJson } from "../../model/printable.ts";
import { realPath } from "../../workspace/disk.ts";
import { isTable } from "../../workspace/toml-file.ts";
import { type Entry, withoutRepeats } from "./entries.ts";

const VERSION = 1;

/** `undefined` when there is no such file. `shownAs` names it in an error. */
export function readBaseline(file: string, shownAs: string): Entry[] | undefined {
  if (!existsSync(file)) return undefined;
  const text = decodeText(bytesOf(file, shownAs), shownAs);
  if (!text.trim()) return [];
  const json = parsed(text, shownAs);
  const { version, entries } = isTable(json) ? json : { version: undefined, entries: undefined };
  if (typeof version === "number" && version > VERSION) {
    throw new InputError(
      `${shownAs}: the baseline has version ${version}, and this Sundown reads version ${VERSION}. Upgrade Sundown.`,
    );
  }
  if (version !== VERSION && version !== undefined && Array.isArray(entries)) {
    throw new InputError(`${shownAs}: "version" must be the number ${VERSION}, not ${printableJson(version)}.`);
  }
  if (version !== VERSION || !Array.isArray(entries)) {
    throw new InputError(`${shownAs}: not a baseline, which has a "version" and a list of "entries".`);
  }
  return withoutRepeats(entries.map((entry, index) => entryOf(entry, `${shownAs}: entry ${index + 1}`)));
}

function bytesOf(file: string, shownAs: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`${shownAs}: cannot be read: ${causeOf(error)}`);
  }
}

/** Whoever deletes the last entry by hand leaves a comma behind, so that is allowed. */
function parsed(text: string, shownAs: string): unknown {
  const lineOf = (offset: number): string => `${shownAs}:${new LineMap(text).lineAt(offset)}`;
  const conflict = /^(?:<{7}|={7}|>{7})/m.exec(text);
  if (conflict) {
    throw new InputError(
      `${lineOf(conflict.index)}: an unresolved merge conflict. Keep either side, then run with --update-baseline.`,
    );
  }
  const errors: ParseError[] = [];
  const json: unknown = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return json;
  const cause = printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&");
  throw new InputError(`${lineOf(first.offset)}: not a baseline, as it is not valid JSON: ${cause.toLowerCase()}.`);
}

function entryOf(json: unknown, label: string): Entry {
  const refuse = (cause: string): never => {
    throw new InputError(`${label}: ${cause}.`);
  };
  if (!isTable(json)) return refuse("expected an object");
  const text = (key: string): string | null => {
    const value = json[key] ?? null;
    return value === null || typeof value === "string" ? value : refuse(`"${key}" must be text`);
  };
  const { count, possible = false } = json;
  const isCount = typeof count === "number" && Number.isInteger(count) && count >= 0;
  return {
    path: text("path")?.normalize() || refuse('"path" is missing'),
    rule: text("rule") || refuse('"rule" is missing'),
    symbol: text("symbol"),
    parameter: text("parameter"),
    possible: typeof possible === "boolean" ? possible : refuse('"possible" must be true or false'),
    count: isCount ? count : refuse('"count" must be a whole number'),
    package: text("package"),
    removedIn: text("removedIn"),
    lines: text("lines")?.match(/\S+/g) ?? [],
  };
}

/** One entry a line, so that a diff shows each change whole and two branches seldom conflict. */
export function baselineText(entries: Entry[]): string {
  const lines = entries.map(({ path, rule, symbol, parameter, possible, count, removedIn, ...rest }) => {
    const fields = { path, rule, symbol, parameter, possible, count, package: rest.package, removedIn };
    const pairs = Object.entries({ ...fields, lines: rest.lines.join(" ") })
      .filter(([, value]) => value)
      .map(([key, value]) => `"${key}": ${printableJson(value)}`);
    return `\n    { ${pairs.join(", ")} }`;
  });
  return `{\n  "version": ${VERSION},\n  "entries": [${lines.join(",")}\n  ]\n}\n`;
}

/** In one step, so that an interrupted run leaves the old file whole. */
export function writeBaseline(file: string, shownAs: string, entries: Entry[]): void {
  const target = realPath(file);
  const draft = `${target}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(draft, baselineText(entries));
    renameSync(draft, target);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new InputError(`${shownAs}: cannot be written: ${causeOf(error)}`);
  }
}
