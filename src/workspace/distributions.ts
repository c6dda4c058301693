import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { memo } from "../model/maps.ts";
import { canonicalName } from "../model/package-name.ts";
import { isWithin } from "./disk.ts";
import type { Files } from "./files.ts";

export interface Distribution {
  name: string;
  version: string;
}

const METADATA_FOLDER = /\.(?:dist|egg)-info$|^EGG-INFO$/;
const metadataLists = new WeakMap<Files, Map<string, string[]>>();

/** The installed distribution that provides a module. For a namespace package, name the member: `google.protobuf`. */
export function distributionOf(files: Files, roots: string[], moduleName: string): Distribution | null {
  const parts = moduleName.split(".");
  const home = roots.find((root) => holds(files, root, parts));
  const spellings = [canonicalName(moduleName), canonicalName(parts[0] ?? "")];
  const isNamesake = (folder: string) => spellings.includes(nameOfFolder(folder));
  const beside = home ? metadataIn(files, home) : [];
  const everywhere = roots.flatMap((root) => metadataIn(files, root));
  const ships = (folder: string) => claims(files, folder, parts) ?? isNamesake(folder);
  // The likeliest folders come first, as reading every RECORD is slow.
  const found =
    beside.filter(isNamesake).find(ships) ??
    beside.find(ships) ??
    editableOf(files, everywhere, isNamesake, parts, home);
  return found ? described(files, found) : null;
}

/** The top-level names that the distribution of this name installs. */
export function topLevelsOf(files: Files, roots: string[], distribution: string): string[] {
  const folder = metadataOf(files, roots, distribution);
  const list = folder && (textIn(files, folder, "top_level.txt") ?? textIn(files, folder, "RECORD"));
  return [...new Set(list?.match(/^\w+(?=\/__init__\.py,|\.py,|$)/gm))];
}

/** The `Requires-Python` of the installed distribution of this name. */
export function pythonRequirementOf(files: Files, roots: string[], distribution: string): string | undefined {
  const folder = metadataOf(files, roots, distribution);
  return folder && /^Requires-Python:(.*)/im.exec(headersOf(files, folder))?.[1];
}

function metadataOf(files: Files, roots: string[], distribution: string): string | undefined {
  return roots
    .flatMap((root) => metadataIn(files, root))
    .find((each) => nameOfFolder(each) === canonicalName(distribution));
}

function nameOfFolder(metadata: string): string {
  // An egg keeps its metadata inside, and has the distribution's name itself.
  const named = basename(metadata) === "EGG-INFO" ? dirname(metadata) : metadata;
  return canonicalName(basename(named).split(/-|\.\w+-info$/)[0] ?? "");
}

function holds(files: Files, root: string, parts: string[]): boolean {
  const last = parts.at(-1) ?? "";
  if (parts.length > 1 && !files.list(root).has(parts[0] ?? "")) return false;
  const listing = files.list(join(root, ...parts.slice(0, -1)));
  if (listing.has(`${last}.py`) || listing.has(`${last}.pyi`)) return true;
  if (listing.get(last) === "folder") return true;
  return [...listing.keys()].some((name) => name.startsWith(`${last}.`) && /\.(?:so|pyd)$/.test(name));
}

export function metadataIn(files: Files, root: string): string[] {
  const known = metadataLists.get(files) ?? new Map<string, string[]>();
  metadataLists.set(files, known);
  return memo(known, root, () =>
    [...files.list(root).keys()].filter((name) => METADATA_FOLDER.test(name)).map((name) => join(root, name)),
  );
}

function textIn(files: Files, folder: string, name: string): string | undefined {
  return files.list(folder).has(name) ? files.text(join(folder, name)) : undefined;
}

function listsTopLevel(files: Files, folder: string, parts: string[]): boolean | undefined {
  const names = textIn(files, folder, "top_level.txt")?.trim();
  return names ? names.split(/\s+/).includes(parts[0] ?? "") : undefined;
}

/** Whether the metadata lists the module. `undefined` when it has no list. */
function claims(files: Files, folder: string, parts: string[]): boolean | undefined {
  const isListed = listsTopLevel(files, folder, parts);
  if (isListed === false || (isListed && parts.length === 1)) return isListed;
  // Several distributions share the top level of a namespace, so only their files tell them apart.
  const record = textIn(files, folder, "RECORD") ?? textIn(files, folder, "SOURCES.txt");
  if (!record?.trim()) return isListed;
  const lines = `\n${record}`;
  return ["\n", "\nsrc/"].some((start) => ["/", "."].some((end) => lines.includes(start + parts.join("/") + end)));
}

/** An editable install keeps its metadata in the site folder and its code elsewhere. */
function editableOf(
  files: Files,
  folders: string[],
  isNamesake: (folder: string) => boolean,
  parts: string[],
  home: string | undefined,
): string | undefined {
  const editables = folders.flatMap((folder) => {
    const project = editableProject(files, folder);
    return project && (!home || isWithin(home, project)) ? [{ folder, project }] : [];
  });
  const named = editables.find(({ folder }) => listsTopLevel(files, folder, parts) ?? isNamesake(folder));
  if (named || !home) return named?.folder;
  const unlisted = editables.filter(({ folder }) => listsTopLevel(files, folder, parts) === undefined);
  return unlisted.sort((a, b) => b.project.length - a.project.length)[0]?.folder;
}

function editableProject(files: Files, folder: string): string | undefined {
  const text = textIn(files, folder, "direct_url.json");
  if (!text || !/"editable"\s*:\s*true/.test(text)) return undefined;
  try {
    return join(fileURLToPath((JSON.parse(text) as { url: string }).url), ".").replace(/(?<=.)[\\/]$/, "");
  } catch {
    return undefined;
  }
}

/** An `.egg-info` may be a single file. */
export function headersOf(files: Files, folder: string): string {
  const text =
    files.kindOf(folder) === "file"
      ? files.text(folder)
      : (textIn(files, folder, "METADATA") ?? textIn(files, folder, "PKG-INFO") ?? "");
  return text.split(/\r?\n\r?\n/, 1)[0] ?? "";
}

/** Without any metadata, the folder's name still has both parts. */
export function described(files: Files, folder: string): Distribution | null {
  const headers = headersOf(files, folder);
  const [folderName, folderVersion] = basename(folder).replace(METADATA_FOLDER, "").split("-");
  const name = /^Name:[ \t]*(\S+)/im.exec(headers)?.[1] ?? folderName;
  const version = /^Version:[ \t]*(\S+)/im.exec(headers)?.[1] ?? folderVersion;
  return name && version ? { name, version } : null;
}
