import { type Dirent, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf } from "../model/errors.ts";
import { type DecodedPython, decodePython } from "./decode-python.ts";

export type EntryKind = "file" | "folder";
export type Listing = ReadonlyMap<string, EntryKind>;

/** For a notebook, the text is that of its code cells, joined. */
export type Source = DecodedPython & { cells?: { index: number; start: number; end: number; source: string }[] };

const MAX_SOURCE_BYTES = 20 * 1024 * 1024;

/**
 * The file system as one run sees it: each folder is listed once and each file is read once, so that all
 * stages agree even if the disk changes under them. `unsaved` texts stand in for the files at their paths.
 */
export class Files {
  private readonly listings = new Map<string, Listing>();
  private readonly sources = new Map<string, Source>();

  constructor(readonly unsaved: ReadonlyMap<string, string> = new Map()) {}

  /** Sorted by name. Empty for a folder that is missing or cannot be read. */
  list(folder: string): Listing {
    let listing = this.listings.get(folder);
    if (!listing) {
      const entries = readFolder(folder);
      for (const path of this.unsaved.keys()) if (dirname(path) === folder) entries.set(basename(path), "file");
      listing = entries;
      this.listings.set(folder, listing);
    }
    return listing;
  }

  kindOf(path: string): EntryKind | undefined {
    return this.list(dirname(path)).get(basename(path));
  }

  /** A file that cannot be read has no text, and a problem that says why. */
  source(path: string): Source {
    let source = this.sources.get(path);
    if (!source) {
      const text = this.unsaved.get(path);
      source = text === undefined ? readSource(path) : { text, problem: null };
      this.sources.set(path, source);
    }
    return source;
  }

  /** Notes a file that is read by other means, so that cached results are known to depend on it. */
  watch(path: string): void {
    this.source(path);
  }

  text(path: string): string {
    return this.source(path).text;
  }
}

function readFolder(folder: string): Map<string, EntryKind> {
  const listing = new Map<string, EntryKind>();
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return listing;
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const kind = kindOfEntry(folder, entry);
    if (kind) listing.set(entry.name, kind);
  }
  return listing;
}

function kindOfEntry(folder: string, entry: Dirent): EntryKind | undefined {
  try {
    const target = entry.isSymbolicLink() ? statSync(join(folder, entry.name)) : entry;
    return target.isDirectory() ? "folder" : target.isFile() ? "file" : undefined;
  } catch {
    // A dangling or looping link is as good as absent.
    return undefined;
  }
}

function readSource(path: string): DecodedPython {
  const unread = (message: string): DecodedPython => ({ text: "", problem: { message, line: 1 } });
  try {
    if (statSync(path).size > MAX_SOURCE_BYTES) return unread("The file is larger than the limit of 20 MB.");
    return decodePython(readFileSync(path));
  } catch (error) {
    return unread(`The file cannot be read: ${causeOf(error)}`);
  }
}
