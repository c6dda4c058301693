/** The deprecations in the Sphinx sources and the C headers at or under a path. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { decodeText } from "../../model/decode-text.ts";
import type { Deprecation, Target } from "../../model/deprecation.ts";
import { causeOf } from "../../model/errors.ts";
import { isFile, isFolder, namesIn } from "../../workspace/disk.ts";
import { isGenerated, isToolFolder } from "../../workspace/exclusions.ts";
import { readCHeader } from "./c-headers.ts";
import type { LocatedDirective } from "./directive-entries.ts";
import { describedIn, fullDirectivesIn, readSphinxSource } from "./sphinx-sources.ts";

/** A built manual keeps its sources as `.rst.txt`. */
const SPHINX_SOURCE = /\.re?st(?:\.txt)?$/i;
const C_HEADER = /\.(?:h|hh|hpp|hxx)$/i;

export function documentsUnder(path: string, beside?: ReadonlySet<string>): string[] {
  if (!isFolder(path)) return isFile(path) && (SPHINX_SOURCE.test(path) || C_HEADER.test(path)) ? [path] : [];
  const names = new Set(namesIn(path));
  const name = basename(path);
  if (names.size === 0 || (beside && (isToolFolder(name) || isGenerated(name, names, beside)))) return [];
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !(entry.isSymbolicLink() && isFolder(join(path, entry.name))))
    .map((entry) => join(path, entry.name))
    .sort()
    .flatMap((inner) => documentsUnder(inner, names));
}

/** What one document holds. */
export interface Document {
  declared: Deprecation[];
  /** The directives that have options, each of which is a whole entry. */
  directives: LocatedDirective[];
  described: Target[];
}

/** A file that cannot be read adds a note, and nothing else. */
export function readDocument(path: string, notes: string[]): Document {
  const empty: Document = { declared: [], directives: [], described: [] };
  try {
    const bytes = readFileSync(path);
    // A C compiler takes any bytes, and the names are ASCII.
    if (C_HEADER.test(path)) return { ...empty, declared: readCHeader(path, bytes.toString("latin1")) };
    const text = decodeText(bytes, path);
    return {
      declared: readSphinxSource(path, text),
      directives: fullDirectivesIn(path, text),
      described: describedIn(text),
    };
  } catch (error) {
    notes.push(`Not read: ${causeOf(error)}`);
    return empty;
  }
}
