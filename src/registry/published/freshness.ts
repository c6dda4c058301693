/** Whether a published JSON still says what its registry does. */
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { InputError } from "../../model/errors.ts";
import { joinRegistries } from "../gather.ts";
import { loadRegistry } from "../load.ts";
import { shownPath } from "../named-file.ts";
import type { Entry, Registry } from "../registry.ts";
import type { Input } from "./write.ts";

export const PUBLISHED_FILE = "deprecations.json";

const DOCS_FOLDERS = ["docs", "doc", "Doc", "docs/source", "doc/source"];

export interface StaleExport {
  path: string;
  line: number;
  /** The first entry that differs. */
  id: string;
  message: string;
}

/** The files of a registry, as seen from the folder that the JSON goes to. Git may change their line ends. */
export function inputsOf(registries: Registry[], folder: string): Input[] {
  return registries.map(({ path }) => ({
    file: relative(folder, path).replaceAll(sep, "/"),
    sha256: createHash("sha256")
      .update(readFileSync(path).filter((byte) => byte !== 0x0d))
      .digest("hex"),
  }));
}

/** Looks for an export beside each registry, at the top of its project, and in that project's docs. */
export function staleExports(registries: Registry[]): StaleExport[] {
  const own = registries.map(({ path }) => path);
  const files = new Set(own.flatMap((path) => foldersAround(dirname(path))).map((each) => join(each, PUBLISHED_FILE)));
  return [...files]
    .filter((file) => existsSync(file) && !own.includes(file))
    .flatMap((file) => compared(file, registries));
}

function foldersAround(folder: string): string[] {
  const above = [folder, dirname(folder), dirname(dirname(folder))];
  const project = above.find((each) =>
    ["pyproject.toml", "setup.py", ".git"].some((name) => existsSync(join(each, name))),
  );
  const top = project ?? (above.includes(process.cwd()) ? process.cwd() : folder);
  return [folder, top, ...DOCS_FOLDERS.map((name) => join(top, name))];
}

function compared(path: string, registries: Registry[]): StaleExport[] {
  const exported = loadIfValid(path)?.entries ?? [];
  // The file may be another registry's, or hold several.
  const parts = registries.filter((registry) => exported.some((entry) => isFrom(entry, registry)));
  const own = exported.filter((entry) => parts.some((registry) => isFrom(entry, registry)));
  const [before, now] = [own, parts.flatMap(({ entries }) => entries)].map(
    (entries) => new Map(entries.map(({ id, fields }) => [id, JSON.stringify(fields)])),
  ) as [Map<string, string>, Map<string, string>];
  const packagesOf = (ids: Map<string, string>) => [...ids.keys()].map((id) => id.split(".")[0]);
  const isRelated = packagesOf(before).some((name) => packagesOf(now).includes(name));
  const id = [...now.keys(), ...before.keys()].find((each) => before.get(each) !== now.get(each));
  if (id === undefined || !isRelated) return [];
  const how = !before.has(id) ? "lacks" : now.has(id) ? "has an older form of" : "still has";
  const mend = `sundown registry export ${shownPath(joinRegistries(parts).path)} --output ${shownPath(path)}`;
  const line = own.find((entry) => entry.id === id)?.line ?? 1;
  return [{ path, line, id, message: `This export is out of date: it ${how} "${id}". Run: ${mend}` }];
}

function isFrom({ source }: Entry, { path }: Registry): boolean {
  return source !== undefined && basename(source.file) === basename(path);
}

/** A file of that name may be anything, and nobody asked to have it validated. */
function loadIfValid(path: string): Registry | undefined {
  try {
    return loadRegistry(path);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
