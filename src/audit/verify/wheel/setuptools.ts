/** setuptools takes a file that is not Python only if `package_data` names it, or else `include_package_data` does. */
import { join } from "node:path";
import picomatch from "picomatch";
import { REGISTRY_FILE } from "../../../model/registry-file.ts";
import { constantOf } from "../../../python/syntax/literals.ts";
import { ArgumentKind, Kind, type ParseNode, stringOf, walk } from "../../../python/syntax/nodes.ts";
import { parse } from "../../../python/syntax/parse.ts";
import { isFile, textIfAny } from "../../../workspace/disk.ts";
import { isTable, type Table, textsAt, valuesAt } from "../../../workspace/toml-file.ts";
import type { Build } from "./wheel.ts";

/** Patterns by package. */
type PackageData = [name: string, patterns: string[]][];

interface Settings {
  data: PackageData;
  excluded: PackageData;
  includesData: boolean | undefined;
}

export function whySetuptoolsOmits(build: Build): string | undefined {
  const { folder, pyproject, file, owner } = build;
  const script = fromSetupPy(textIfAny(join(folder, "setup.py")));
  if (!script) return undefined;
  const all = [fromPyproject(pyproject), script, fromSetupCfg(textIfAny(join(folder, "setup.cfg")))];
  const inPackage = file.slice(file.lastIndexOf(`${owner.split(".").at(-1)}/`)).replace(/^[^/]*\//, "");
  const isNamedIn = (data: PackageData): boolean =>
    data.some(
      ([name, patterns]) => ["", "*", owner].includes(name) && patterns.some((each) => matches(each, inPackage)),
    );
  if (all.some(({ excluded }) => isNamedIn(excluded))) return "the exclude-package-data of setuptools matches it.";
  if (all.some(({ data }) => isNamedIn(data))) return undefined;
  const hasProject = isTable(pyproject.project);
  const includesData = all.find((each) => each.includesData !== undefined)?.includesData ?? hasProject;
  if (includesData && isInSourceDistribution(build)) return undefined;
  const where = hasProject ? "[tool.setuptools.package-data] in pyproject.toml" : "the package_data of setuptools";
  return `add "${owner}" = ["${inPackage || REGISTRY_FILE}"] to ${where}.`;
}

function matches(pattern: string, path: string): boolean {
  return pattern !== "" && picomatch.isMatch(path, pattern.replace(/^\.\//, ""), { dot: true });
}

function fromPyproject(pyproject: Table): Settings {
  const at = (key: string): unknown => valuesAt(pyproject, ["tool", "setuptools", key])[0];
  const dataAt = (key: string): PackageData => {
    const table = at(key);
    return isTable(table) ? Object.keys(table).map((name) => [name, textsAt(table, [name])]) : [];
  };
  const includesData = at("include-package-data");
  return {
    data: dataAt("package-data"),
    excluded: dataAt("exclude-package-data"),
    includesData: typeof includesData === "boolean" ? includesData : undefined,
  };
}

function fromSetupCfg(text: string): Settings {
  const sections = text.replaceAll("\r", "").split(/^(?=\[)/m);
  const dataAt = (name: string): PackageData => {
    const section = sections.find((each) => each.startsWith(`[options.${name}]`)) ?? "";
    const options = section.matchAll(/^([\w.*]+)\s*[=:](.*(?:\n[ \t].*)*)/gm);
    return [...options].map(([, owner = "", patterns = ""]) => [owner, patterns.split(/[\s,]+/)]);
  };
  const flag = /^include[_-]package[_-]data\s*[=:]\s*(\w+)/m.exec(text)?.[1];
  return {
    data: dataAt("package_data"),
    excluded: dataAt("exclude_package_data"),
    includesData: flag === undefined ? undefined : /^(?:true|yes|1)$/i.test(flag),
  };
}

/** `undefined` if the script works out any of this as it runs, or brings build steps of its own. */
function fromSetupPy(text: string): Settings | undefined {
  const keywords = new Map<string, ParseNode>();
  let isOpen = false;
  walk(parse(text).tree, (node) => {
    if (node.nodeType !== Kind.Call) return;
    for (const { d } of node.d.args) {
      if (d.name) keywords.set(d.name.d.value, d.valueExpr);
      isOpen ||= d.argCategory === ArgumentKind.UnpackedDictionary;
    }
  });
  const [data, excluded] = ["package_data", "exclude_package_data"].map((name) => literalData(keywords.get(name)));
  const flag = keywords.get("include_package_data");
  const constant = flag && constantOf(flag);
  const hasPlugin = ["cmdclass", "use_scm_version", "pbr", "setup_requires"].some((name) => keywords.has(name));
  if (isOpen || hasPlugin || !data || !excluded || (flag && constant?.kind !== "bool")) return undefined;
  return { data, excluded, includesData: constant?.kind === "bool" ? constant.value : undefined };
}

function literalData(node: ParseNode | undefined): PackageData | undefined {
  if (node?.nodeType !== Kind.Dictionary) return node ? undefined : [];
  const data: PackageData = [];
  for (const item of node.d.items) {
    if (item.nodeType !== Kind.DictionaryKeyEntry) return undefined;
    const { keyExpr, valueExpr: list } = item.d;
    const name = stringOf(keyExpr);
    const patterns =
      list.nodeType === Kind.List || list.nodeType === Kind.Tuple ? list.d.items.map(stringOf) : [undefined];
    if (name === undefined || !patterns.every((each) => each !== undefined)) return undefined;
    data.push([name, patterns]);
  }
  return data;
}

/** A plugin such as setuptools-scm adds every file that is under version control. `MANIFEST.in` then has the last word. */
function isInSourceDistribution({ folder, pyproject, file }: Build): boolean {
  const requires = textsAt(pyproject, ["build-system", "requires"]);
  let isIncluded = requires.some((name) => /^setuptools[-_](?:scm|git(?![-_]versioning)|hg|svn|bzr)/i.test(name));
  const manifest = join(folder, "MANIFEST.in");
  const lines = isFile(manifest)
    ? textIfAny(manifest)
        .replace(/#.*/g, "")
        .replace(/\\\r?\n/g, " ")
        .split("\n")
    : [];
  for (const line of lines) {
    const [command = "", ...words] = line.trim().split(/\s+/);
    const [first = "", ...rest] = words.map((word) => word.replace(/\/$/, ""));
    const patterns = command.startsWith("recursive-")
      ? rest.map((each) => `${first}/**/${each}`)
      : command.startsWith("global-")
        ? words.map((each) => `**/${each}`)
        : /^(?:graft|prune)$/.test(command)
          ? [`${first}/**`]
          : words;
    if (patterns.some((each) => matches(each, file))) isIncluded = /include$|^graft$/.test(command);
  }
  return isIncluded;
}
