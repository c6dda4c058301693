import { isUtf8 } from "node:buffer";
import { type Dirent, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { decodeText } from "../model/decode-text.ts";
import { causeOf } from "../model/errors.ts";
import { memo } from "../model/maps.ts";
import { Archives } from "./archive.ts";
import { type DecodedPython, decodePython } from "./decode-python.ts";
import { type Notebook, readNotebook } from "./notebook.ts";
import { digestOf, digestOfListing, type FileState, type Snapshot, stampOf } from "./snapshot.ts";
import { isNotebook } from "./source-kinds.ts";

export type EntryKind = "file" | "folder";
export type Listing = ReadonlyMap<string, EntryKind>;

/** For a notebook, the text is that of its code cells, joined. */
export type Source = DecodedPython & { hasByteOrderMark?: boolean; notebook?: Notebook & { json: string } };

interface ReadFile {
  source: Source;
  state: FileState;
}

interface DiskReads {
  files: Map<string, ReadFile>;
  folders: Map<string, { stamp: string; listing: Listing }>;
}

const MAX_SOURCE_BYTES = 20 * 1024 * 1024;
const listingDigests = new WeakMap<Listing, string>();

/**
 * The file system as one run sees it: each folder is listed once and each file is read once, so that all
 * stages agree even if the disk changes under them. `unsaved` texts stand in for the files at their paths.
 */
export class Files {
  private readonly listings = new Map<string, Listing>();
  private readonly sources = new Map<string, Source>();
  private readonly states = new Map<string, FileState>();
  /** Of the folders that were listed, or that a snapshot has vouched for. */
  private readonly folderStates = new Map<string, FileState>();
  private readonly archives = new Archives();
  private readonly onDisk: DiskReads;
  private readonly unsavedFolders: Set<string>;
  private hasMoved = false;

  /** What an `earlier` run of this process has read is taken over where the disk shows no change. */
  constructor(
    readonly unsaved: ReadonlyMap<string, string | Buffer> = new Map(),
    earlier?: Files,
  ) {
    this.onDisk = earlier?.onDisk ?? { files: new Map(), folders: new Map() };
    this.unsavedFolders = new Set([...unsaved.keys()].map((path) => dirname(path)));
  }

  /** Sorted by name. Empty for a folder that is missing or cannot be read. A zip file counts as a folder. */
  list(folder: string): Listing {
    return memo(this.listings, folder, () => {
      const entries =
        this.listOnDisk(folder) ?? this.archives.holding(folder)?.list(folder) ?? new Map<string, EntryKind>();
      const unsaved = [...this.unsaved.keys()].filter((path) => dirname(path) === folder);
      return unsaved.length > 0
        ? new Map([...entries, ...unsaved.map((path) => [basename(path), "file"] as const)])
        : entries;
    });
  }

  kindOf(path: string): EntryKind | undefined {
    return this.list(dirname(path)).get(basename(path));
  }

  /**
   * A file that cannot be read has no text, and a problem that says why. The object stays the same while the file does,
   * so what depends on the text alone can be kept under it.
   */
  source(path: string): Source {
    return memo(this.sources, path, () => {
      const { source, state } = this.read(path);
      this.hasMoved ||= (this.states.get(path) ?? state)[1] !== state[1];
      this.states.set(path, state);
      return source;
    });
  }

  text(path: string): string {
    return this.source(path).text;
  }

  /** Notes a file that is read by other means, so that cached results are known to depend on it. */
  watch(path: string): void {
    this.source(path);
  }

  /** The digest of a file's bytes as they were read. */
  digest(path: string): string {
    this.source(path);
    return this.states.get(path)?.[1] ?? "";
  }

  /** The files that were read, by this run or by the one whose cached results it uses. */
  pathsRead(): string[] {
    return [...this.states.keys()];
  }

  /** All that was looked at, or the given part of it. `undefined` when a file changed between two looks. */
  snapshot(
    files: Iterable<string> = this.states.keys(),
    folders: Iterable<string> = new Set([...this.listings.keys(), ...this.folderStates.keys()]),
  ): Snapshot | undefined {
    if (this.hasMoved) return undefined;
    return {
      files: Object.fromEntries([...files].map((path) => [path, this.states.get(path) ?? ["", ""]])),
      folders: Object.fromEntries([...folders].map((folder) => [folder, this.stateOfFolder(folder)])),
    };
  }

  /** What differs from a snapshot. Its files count as looked at from now on, as results made from them are in use. */
  changesSince({ files, folders }: Snapshot): { files: string[]; folders: string[] } {
    return {
      files: Object.keys(files).filter((path) => !this.isUnchanged(path, files[path] ?? ["", ""])),
      folders: Object.keys(folders).filter((folder) => !this.isFolderUnchanged(folder, folders[folder] ?? ["", ""])),
    };
  }

  /** Counts what another thread looked at as looked at here. */
  adopt(snapshot: Snapshot | undefined): void {
    const changes = snapshot && this.changesSince(snapshot);
    this.hasMoved ||= !changes || changes.files.length + changes.folders.length > 0;
  }

  /** Takes these files as another part of the run read them, so that they are reported and fixed as they were checked. */
  include(other: Files, paths: readonly string[]): void {
    for (const path of paths) {
      const [source, state] = [other.sources.get(path), other.states.get(path)];
      if (source) this.sources.set(path, source);
      else this.sources.delete(path);
      if (state) this.states.set(path, state);
    }
  }

  private isUnchanged(path: string, state: FileState): boolean {
    if (!this.states.has(path) && !this.unsaved.has(path) && state[0] && state[0] === stampIfAny(path)?.stamp)
      this.states.set(path, state);
    return (this.states.get(path)?.[1] ?? this.digest(path)) === state[1];
  }

  private isFolderUnchanged(folder: string, state: FileState): boolean {
    const isUnseen = !this.listings.has(folder) && !this.folderStates.has(folder);
    if (isUnseen && state[0] && !this.unsavedFolders.has(folder) && state[0] === stampIfAny(folder)?.stamp)
      this.folderStates.set(folder, state);
    return this.stateOfFolder(folder)[1] === state[1];
  }

  private stateOfFolder(folder: string): FileState {
    return memo(this.folderStates, folder, () => {
      const listing = this.list(folder);
      const stamp = this.unsavedFolders.has(folder) ? undefined : this.onDisk.folders.get(folder)?.stamp;
      return [stamp ?? "", memo(listingDigests, listing, () => digestOfListing(listing))];
    });
  }

  private listOnDisk(folder: string): Listing | undefined {
    const stamp = stampIfAny(folder)?.stamp;
    const before = this.onDisk.folders.get(folder);
    const listing = stamp && before?.stamp === stamp ? before.listing : readFolder(folder);
    if (stamp && listing) this.onDisk.folders.set(folder, { stamp, listing });
    else this.onDisk.folders.delete(folder);
    return listing;
  }

  private read(path: string): ReadFile {
    const unread = (message: string) => ({
      source: { text: "", problem: { message, line: 1 } },
      state: ["", message] as FileState,
    });
    const unsaved = this.unsaved.get(path);
    try {
      if (unsaved !== undefined) return readFile(unsaved, path, "");
      const onDisk = stampIfAny(path);
      const archive = onDisk ? undefined : this.archives.holding(path);
      const { stamp, size } = onDisk ?? (archive ? { stamp: "", size: archive.sizeOf(path) } : stampOf(path));
      // Most of a large notebook is its outputs.
      if (size > MAX_SOURCE_BYTES * (isNotebook(path) ? 10 : 1))
        return unread(`The file is larger than the limit of ${isNotebook(path) ? 200 : 20} MB.`);
      const before = this.onDisk.files.get(path);
      const file =
        stamp && before?.state[0] === stamp ? before : readFile(archive?.read(path) ?? readFileSync(path), path, stamp);
      this.onDisk.files.set(path, file);
      return file;
    } catch (error) {
      // Reports are compared between machines, so the message leaves out the absolute path.
      return unread(`The file cannot be read: ${causeOf(error).replace(` '${path}'`, "")}`);
    }
  }
}

function readFile(content: Buffer | string, path: string, stamp: string): ReadFile {
  return { source: sourceOf(content, path), state: [stamp, digestOf(content)] };
}

function sourceOf(content: Buffer | string, path: string): Source {
  if (isNotebook(path)) return notebookSource(content, path);
  // Some editors leave the byte-order mark in the text. A form feed takes its place without indenting the line.
  if (typeof content === "string") return { text: content.replace(/^\uFEFF/, "\f"), problem: null };
  return { ...decodePython(content), hasByteOrderMark: content[0] === 0xef && content[1] === 0xbb };
}

function notebookSource(content: Buffer | string, path: string): Source {
  try {
    const whole = typeof content === "string" ? content : notebookText(content, path);
    const json = whole.replace(/^\uFEFF/, "");
    const notebook = readNotebook(json, basename(path));
    return {
      text: notebook.code,
      problem: notebook.problem ?? null,
      hasByteOrderMark: json !== whole,
      notebook: { ...notebook, json },
    };
  } catch (error) {
    return { text: "", problem: { message: causeOf(error), line: 1 } };
  }
}

/** A fix must keep the file's line ends, which `decodeText` does not. */
function notebookText(bytes: Buffer, path: string): string {
  return isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : decodeText(bytes, basename(path));
}

function stampIfAny(path: string): ReturnType<typeof stampOf> | undefined {
  try {
    return stampOf(path);
  } catch {
    return undefined;
  }
}

function readFolder(folder: string): Map<string, EntryKind> | undefined {
  const listing = new Map<string, EntryKind>();
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return undefined;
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
