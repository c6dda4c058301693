/** Reads inside the zip files that Python imports from, such as eggs, by paths like `lib.egg/lib/__init__.py`. */
import { readFileSync } from "node:fs";
import { sep } from "node:path";
import { unzipSync } from "fflate";
import { memo } from "../model/maps.ts";
import { REGISTRY_FILE } from "../model/registry-file.ts";
import { statOf, upwardsFrom } from "./disk.ts";

type Listing = Map<string, "file" | "folder">;

/** An open zip file. A member is unpacked only when it is read. */
class Archive {
  private readonly bytes: Buffer;
  private readonly folders = new Map<string, Listing>();
  private readonly sizes = new Map<string, number>();

  constructor(private readonly path: string) {
    this.bytes = readFileSync(path);
    unzipSync(this.bytes, {
      filter: ({ name, originalSize }) => {
        this.add(name, originalSize);
        return false;
      },
    });
  }

  list(folder: string): Listing {
    return new Map([...(this.folders.get(this.nameOf(folder)) ?? [])].sort(([a], [b]) => (a < b ? -1 : 1)));
  }

  sizeOf(file: string): number {
    return this.sizes.get(this.nameOf(file)) ?? 0;
  }

  read(file: string): Buffer {
    const wanted = this.nameOf(file);
    const bytes = unzipSync(this.bytes, { filter: ({ name }) => name === wanted })[wanted];
    if (!bytes) throw new Error("the archive has no such file");
    return Buffer.from(bytes);
  }

  /** An archive need not have entries for its folders. */
  private add(name: string, size: number): void {
    const parts = name.split("/");
    // Registries are loaded from the disk, so one in here could not be opened.
    if (parts.at(-1) === REGISTRY_FILE) return;
    this.sizes.set(name, size);
    for (const [depth, part] of parts.entries()) {
      const listing = memo(this.folders, parts.slice(0, depth).join("/"), (): Listing => new Map());
      if (part) listing.set(part, depth < parts.length - 1 ? "folder" : "file");
    }
  }

  private nameOf(path: string): string {
    return path.slice(this.path.length + 1).replaceAll(sep, "/");
  }
}

/** The archives that have been opened, so that each is read once. */
export class Archives {
  private readonly opened = new Map<string, Archive | undefined>();

  /** The archive that a path is, or leads into. `undefined` for any other file, and for a damaged one. */
  holding(path: string): Archive | undefined {
    const file = fileAtOrAbove(path);
    if (!file) return undefined;
    return memo(this.opened, file, () => {
      try {
        return new Archive(file);
      } catch {
        return undefined;
      }
    });
  }
}

/** The file that the path names or passes through, as if it were a folder. */
export function fileAtOrAbove(path: string): string | undefined {
  const existing = upwardsFrom(path).find((each) => statOf(each));
  return existing && statOf(existing)?.isFile() ? existing : undefined;
}
