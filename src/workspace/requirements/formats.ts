/** What each kind of file says about the versions that a project supports. Nothing here touches the disk. */
import { parse } from "smol-toml";
import { isTable, type Table, textsAt, valuesAt } from "../toml-file.ts";
import { boundsOfClassifier, boundsOfRequirement, boundsOfSpecifier, type LowerBound } from "./specifiers.ts";

export interface Requirements {
  bounds: LowerBound[];
  /** The requirements files that belong to these, relative to the file's folder. */
  includes: string[];
}

/** What the project needs in order to run, and what only its extras, tests and tools need. */
export type Declared = Record<"runtime" | "optional", Requirements>;

export function readPyproject(file: Table): Declared {
  const at = (...keys: string[]): unknown[] => valuesAt(file, keys);
  const inEachOf = (...keys: string[]): unknown[] => at(...keys).flatMap((table) => entriesOf(table).map(([, v]) => v));
  const listed = (values: unknown[]): LowerBound[] => textsAt(values, []).flatMap(boundsOfRequirement);
  const poetryGroups = valuesAt(inEachOf("tool", "poetry", "group"), ["dependencies"]);
  return {
    runtime: {
      bounds: [
        ...boundsOfProjectTable(file.project),
        ...at("tool", "poetry", "dependencies").flatMap(boundsOfPoetryTable),
      ],
      includes: textsAt(file, ["tool", "setuptools", "dynamic", "dependencies", "file"]),
    },
    optional: {
      bounds: [
        ...listed([...inEachOf("project", "optional-dependencies"), ...inEachOf("dependency-groups")]),
        ...listed([...at("tool", "uv", "dev-dependencies"), ...inEachOf("tool", "pdm", "dev-dependencies")]),
        ...[...poetryGroups, ...at("tool", "poetry", "dev-dependencies")].flatMap(boundsOfPoetryTable),
        ...textsAt(file, ["project", "classifiers"]).flatMap(boundsOfClassifier),
      ],
      includes: textsAt(inEachOf("tool", "setuptools", "dynamic", "optional-dependencies"), ["file"]),
    },
  };
}

function entriesOf(table: unknown): [string, unknown][] {
  return isTable(table) ? Object.entries(table) : [];
}

/** `[project]` and a script's block have the same two keys. */
function boundsOfProjectTable(table: unknown): LowerBound[] {
  return [
    ...valuesAt(table, ["requires-python"]).flatMap((each) => boundsOfPython(each)),
    ...textsAt(table, ["dependencies"]).flatMap(boundsOfRequirement),
  ];
}

/** TOML reads an unquoted `3.10` as the number 3.1. */
function boundsOfPython(specifier: unknown): LowerBound[] {
  return typeof specifier === "string" ? boundsOfSpecifier("python", specifier) : [UNKNOWN_PYTHON];
}

const UNKNOWN_PYTHON: LowerBound = { package: "python", version: null };

/** `numpy = "^1.21"`, `numpy = { version = "^1.21" }`, or a list of such tables. */
function boundsOfPoetryTable(table: unknown): LowerBound[] {
  return entriesOf(table).flatMap(([name, value]) =>
    [...textsAt(value, []), ...textsAt(value, ["version"])].flatMap((each) => boundsOfSpecifier(name, each)),
  );
}

/** pip's format. `-r` and `-c` name further files. */
export function readRequirementsFile(text: string): Requirements {
  const lines = withoutComments(text).replaceAll("\\\n", " ").split("\n");
  const included = (line: string): string | undefined =>
    /^\s*(?:-[rc]|--requirement|--constraint)[\s=]*["']?([^"']*[^"'\s])/.exec(line)?.[1];
  return { bounds: lines.flatMap(boundsOfRequirement), includes: lines.flatMap((line) => included(line) ?? []) };
}

function withoutComments(text: string): string {
  return text.replace(/(?:^|[ \t])#.*/gm, "");
}

export function readSetupCfg(text: string): Declared {
  const options = optionsOfIni(text);
  const valuesOf = (section: string, key?: string): string[] =>
    options.filter((each) => each.section === section && (key ?? each.key) === each.key).map(({ value }) => value);
  const listed = (values: string[]): Requirements => ({
    // setuptools splits a value of one line at its semicolons.
    bounds: values.flatMap((value) => value.split(value.includes("\n") ? "\n" : ";")).flatMap(boundsOfRequirement),
    includes: values.flatMap((value) => /^\s*file:(.*)/s.exec(value)?.[1]?.match(/[^\s,]+/g) ?? []),
  });
  const { bounds, includes } = listed(valuesOf("options", "install_requires"));
  const optional = listed([...valuesOf("options.extras_require"), ...valuesOf("options", "tests_require")]);
  const classifiers = valuesOf("metadata", "classifiers").flatMap((value) => value.split(/[,\n]/));
  return {
    runtime: { bounds: [...valuesOf("options", "python_requires").flatMap(boundsOfPython), ...bounds], includes },
    optional: { ...optional, bounds: [...optional.bounds, ...classifiers.flatMap(boundsOfClassifier)] },
  };
}

/** As `configparser` reads them: a value goes on over the lines that are indented further than its key. */
function optionsOfIni(text: string): { section: string; key: string; value: string }[] {
  const options: { section: string; key: string; value: string; indent: number }[] = [];
  let section = "";
  for (const line of withoutComments(text).split("\n")) {
    const indent = line.search(/\S/);
    if (indent < 0 || line[indent] === ";") continue;
    const last = options.at(-1);
    const header = /^\s*\[(.*)\]/.exec(line)?.[1];
    const [, key, value = ""] = /^\s*([^=:]*?)\s*[=:](.*)/.exec(line) ?? [];
    if (last?.section === section && indent > last.indent) last.value += `\n${line}`;
    else if (header !== undefined) section = header.trim();
    else if (key) options.push({ section, key: key.toLowerCase().replaceAll("-", "_"), value, indent });
  }
  // Quotes mean nothing in this format, and people write them all the same.
  return options.map((each) => ({ ...each, value: each.value.replace(/^[ \t]*(["'])(.*)\1,?[ \t]*$/gm, "$2") }));
}

/** The inline metadata of PEP 723, from the comments that stand at the start of their lines. */
export function readScriptMetadata(comments: string[]): LowerBound[] {
  const lines = comments.map((comment) => comment.replace(/^# ?/, "").trimEnd());
  const start = lines.indexOf("/// script");
  const end = lines.indexOf("///", start);
  if (start < 0) return [];
  try {
    return end < 0 ? [UNKNOWN_PYTHON] : boundsOfProjectTable(parse(lines.slice(start + 1, end).join("\n")));
  } catch {
    return [UNKNOWN_PYTHON];
  }
}
