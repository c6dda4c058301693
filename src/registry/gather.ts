/** A registry that is kept in several files. */
import { readdirSync, statSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { InputError } from "../model/errors.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { loadRegistry } from "./load.ts";
import type { Entry, Registry } from "./registry.ts";

/** A folder stands for its `deprecations.toml` or, without one, for the TOML files in and below it. */
function filesOf(path: string): string[] {
  if (!statSync(path, { throwIfNoEntry: false })?.isDirectory()) return [path];
  const names = readdirSync(path);
  if (names.includes(REGISTRY_FILE)) return [join(path, REGISTRY_FILE)];
  const isCode = names.includes("pyproject.toml") || names.includes("__init__.py");
  const below = isCode ? [] : readdirSync(path, { recursive: true, encoding: "utf8" });
  const files = below.filter((name) => name.endsWith(".toml")).sort();
  if (files.length === 0)
    throw new InputError(`${path}: this folder holds no ${REGISTRY_FILE}. Name the registry's file.`);
  return files.map((name) => join(path, name));
}

/** Loads every file before it throws, so that the error lists the faults of them all. */
export function loadRegistries(paths: string[]): Registry[] {
  const faults: string[] = [];
  const registries = [...new Set(paths.flatMap(filesOf).map((file) => resolve(file)))].flatMap((file) => {
    try {
      return [loadRegistry(file)];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
      return [];
    }
  });
  if (faults.length > 0) throw new InputError(faults.join("\n"));
  return registries;
}

/** One registry of them all, in which each entry remembers its file. */
export function joinRegistries(parts: Registry[]): Registry {
  const [first] = parts;
  if (first && parts.length === 1) return first;
  let folder = dirname(first?.path ?? "");
  while (parts.some(({ path }) => relative(folder, path).startsWith(`..${sep}`))) folder = dirname(folder);
  const entries = parts.flatMap(({ path, entries, project }) =>
    entries.map((entry): Entry => {
      const isShared = parts.every((other) => (other.project.name ?? project.name) === project.name);
      const source = { file: relative(folder, path).replaceAll(sep, "/"), line: entry.line };
      return { source, ...(!isShared && project.name && { package: project.name }), ...entry };
    }),
  );
  refuseSharedIds(entries);
  const agreed = (values: (string | null)[]): string | null => {
    const stated = [...new Set(values.filter((value) => value !== null))];
    return stated.length === 1 ? (stated[0] ?? null) : null;
  };
  const name = agreed(parts.map(({ project }) => project.name));
  // The version of one project says nothing of another's entries.
  const isOneProject = name !== null || parts.every(({ project }) => project.name === null);
  const version = isOneProject ? agreed(parts.map(({ project }) => project.version)) : null;
  return { path: folder, project: { name, version }, entries, warnings: parts.flatMap(({ warnings }) => warnings) };
}

function refuseSharedIds(entries: Entry[]): void {
  const places = new Map<string, string>();
  const faults = entries.flatMap(({ id, source }) => {
    const place = `${source?.file}:${source?.line}`;
    const first = places.get(id);
    if (first === undefined) places.set(id, place);
    return first === undefined ? [] : [`${place}: duplicate id "${id}": the entry at ${first} has it too. Rename one.`];
  });
  if (faults.length > 0) throw new InputError(faults.join("\n"));
}
