import { randomUUID } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { memo } from "../../model/maps.ts";
import { buildIdentity } from "../../workspace/assets.ts";
import { cacheFolder } from "../../workspace/cache-folder.ts";
import type { Files } from "../../workspace/files.ts";
import { digestOf } from "../../workspace/snapshot.ts";
import type { Settings } from "../../workspace/workspace.ts";

const UNUSED_FOR_MS = 30 * 24 * 60 * 60 * 1000;

/** Values under keys. What is read must not be changed. */
export interface Store {
  read<T>(key: unknown): T | undefined;
  write(key: unknown, value: unknown): void;
  /** Removes what no run has used for a month. */
  prune(): void;
}

/** For a process that runs again and again. It reads from the disk once, and writes there only if `isShared`. */
export class MemoryStore implements Store {
  constructor(
    private readonly disk: Store,
    private readonly values: Map<string, unknown>,
    private readonly isShared: boolean,
  ) {}

  read<T>(key: unknown): T | undefined {
    return memo(this.values, JSON.stringify(key), () => this.disk.read(key)) as T | undefined;
  }

  write(key: unknown, value: unknown): void {
    this.values.set(JSON.stringify(key), value);
    if (this.isShared) this.disk.write(key, value);
  }

  prune(): void {
    if (this.isShared) this.disk.prune();
  }
}

/**
 * JSON in the user's cache folder. An entry is written whole or not at all, and opens with a digest of its key and
 * content, so one that is damaged or misplaced reads as missing. No failure here is an error.
 */
export class DiskStore implements Store {
  private readonly folder = cacheFolder();
  private readonly build = buildIdentity();

  read<T>(key: unknown): T | undefined {
    const path = this.pathOf(key);
    try {
      const text = readFileSync(path, "utf8");
      const body = text.slice(text.indexOf("\n") + 1);
      if (!text.startsWith(`${this.seal(key, body)}\n`)) return undefined;
      attempt(() => utimesSync(path, new Date(), new Date()));
      return JSON.parse(body) as T;
    } catch {
      return undefined;
    }
  }

  write(key: unknown, value: unknown): void {
    const draft = join(this.folder, `${randomUUID()}.tmp`);
    attempt(() => {
      const body = JSON.stringify(value);
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      writeFileSync(draft, `${this.seal(key, body)}\n${body}`);
      renameSync(draft, this.pathOf(key));
    });
    attempt(() => rmSync(draft, { force: true }));
  }

  prune(): void {
    attempt(() => {
      for (const name of readdirSync(this.folder).filter((each) => /\.(?:entry|tmp)$/.test(each))) {
        const path = join(this.folder, name);
        if (Date.now() - statSync(path).mtimeMs > UNUSED_FOR_MS) rmSync(path);
      }
    });
  }

  private pathOf(key: unknown): string {
    return join(this.folder, `${digestOf(JSON.stringify(key))}.entry`);
  }

  /** Another build of Sundown overwrites an entry, and never reads it. */
  private seal(key: unknown, body: string): string {
    return digestOf(JSON.stringify([this.build, key, digestOf(body)]));
  }
}

export interface Stores {
  libraries?: Store;
  results?: Store;
}

/** Results for text that is not on the disk would only push out those for the text that is, so they stay in memory. */
export function storesFor({ cache, exhaustive }: Settings, { unsaved }: Files, memory?: Map<string, unknown>): Stores {
  if (!cache || exhaustive) return {};
  const disk = new DiskStore();
  if (memory) return { libraries: new MemoryStore(disk, memory, true), results: new MemoryStore(disk, memory, false) };
  return { libraries: disk, results: unsaved.size === 0 ? disk : undefined };
}

function attempt(work: () => void): void {
  try {
    work();
  } catch {
    // The cache only saves time.
  }
}
