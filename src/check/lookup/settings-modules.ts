/** Whether a file is one from which a framework takes its settings. */
import { dirname, join } from "node:path";
import { packageOf } from "../../catalog/conventions.ts";
import type { SettingsConvention } from "../../model/convention.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import { type Modules, unitOf } from "../../python/index/modules.ts";
import type { Sources } from "../../python/index/sources.ts";
import { Kind, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import { isWithin } from "../../workspace/paths.ts";
import type { Context } from "../context.ts";

/** The files, beside the module or above it, that may name it. */
const MAY_NAME_IT = /\.(?:py|ini|cfg|toml|env)$/;

/** It has the marker, or the environment variable is set to it, or such a module takes all its names. */
export function isSettingsModule(context: Context, convention: SettingsConvention): boolean {
  const { file, catalog } = context;
  const { namespaces, sources } = catalog;
  const { marker, environment } = convention;
  // The framework's own defaults look just like them.
  if (unitOf(file.module).name === packageOf(convention)) return false;
  const hasMarker = (path: string): boolean => marker !== undefined && namespaces.global(path, marker) !== undefined;
  if (hasMarker(file.path)) return true;
  const paths = [...new Set([...filesAbove(sources.modules, file.path), ...context.neighbours()])];
  const named = environment ? paths.flatMap((path) => valuesGiven(sources, path, environment)) : [];
  const endings = named.flatMap((name) => [".py", "/__init__.py"].map((end) => `/${name.replaceAll(".", "/")}${end}`));
  const isNamed = (path: string): boolean => endings.some((ending) => path.replaceAll("\\", "/").endsWith(ending));
  const isMarked = (path: string): boolean =>
    path.endsWith(".py") && marker !== undefined && sources.untrackedText(path).includes(marker) && hasMarker(path);
  const reached = new Set(paths.filter((path) => isNamed(path) || isMarked(path)));
  for (const path of reached) {
    for (const star of namespaces.indexOf(path).stars) {
      const source = sources.modules.resolve(star.module, sources.modules.ofFile(path))?.source;
      if (source) reached.add(source);
    }
  }
  return reached.has(file.path);
}

/** Up to the project's root. They count even when only the module itself is checked. */
function filesAbove(modules: Modules, path: string): string[] {
  const folder = dirname(path);
  if (folder === path || !modules.paths.projectRoots.some((root) => isWithin(folder, root))) return [];
  const names = [...modules.files.list(folder)].filter(([name, kind]) => kind === "file" && MAY_NAME_IT.test(name));
  return [...names.map(([name]) => join(folder, name)), ...filesAbove(modules, folder)];
}

/** What a file sets an environment variable to. */
function valuesGiven(sources: Sources, path: string, variable: string): string[] {
  const text = MAY_NAME_IT.test(path) ? sources.text(path) : "";
  if (!text.includes(variable)) return [];
  if (!path.endsWith(".py")) {
    const setting = new RegExp(String.raw`\b${variable}["']?\s*[=:]\s*["']?([\w.]+)`, "g");
    return Array.from(text.matchAll(setting), ([, value = ""]) => value);
  }
  return sources
    .file(path)
    .nodesMatching(new RegExp(variable, "g"))
    .flatMap(({ parent: key }) => (key && valueBeside(key)) || [])
    .flatMap((value) => stringOf(expressionBehind(sources, value)) ?? []);
}

/** In `environ.setdefault(key, value)`, `environ[key] = value` and `{key: value}`. */
function valueBeside({ parent }: ParseNode): ParseNode | undefined {
  if (parent?.nodeType === Kind.DictionaryKeyEntry) return parent.d.valueExpr;
  const holder = parent?.nodeType === Kind.Argument ? parent.parent : undefined;
  if (holder?.nodeType === Kind.Call) return holder.d.args[1]?.d.valueExpr;
  return holder?.parent?.nodeType === Kind.Assignment ? holder.parent.d.rightExpr : undefined;
}
