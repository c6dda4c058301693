/** Divides files among threads. Each has an engine and a catalog of its own, so they share nothing but the cache. */
import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { InputError } from "../model/errors.ts";
import { WORKER } from "../workspace/assets.ts";
import type { Snapshot } from "../workspace/snapshot.ts";
import type { Work } from "./analyse.ts";
import type { Basis, CachedResults } from "./cache/results.ts";

/** Each thread reads the libraries again, which less code than this does not pay for. */
const BYTES_PER_THREAD = 4_000_000;
const FILES_PER_THREAD = 4;
/** V8 compiles and collects garbage on a core of its own. */
const CORES_PER_THREAD = 2;
const MAX_THREADS = 4;
/** That of the main thread, so that the same code is nested too deeply in both. */
const STACK_MEGABYTES = 1.2;

export interface Task extends Pick<Work, "workspace" | "isKept"> {
  unsaved: ReadonlyMap<string, string | Uint8Array>;
}

export type Share = Omit<CachedResults, "snapshot"> & { snapshot: Snapshot | undefined; basis: Basis };

export type Reply = { share: Share } | { refusal: string };

/** Runs of about equal size. Neighbours stay together, because they import the same modules. */
export function sharesOf(paths: string[], jobs: number | null): string[][] {
  const wanted = jobs ?? Math.min(MAX_THREADS, availableParallelism() / CORES_PER_THREAD);
  const most = Math.floor(Math.min(wanted, paths.length / FILES_PER_THREAD));
  if (most < 2) return [paths];
  const sizes = paths.map(sizeOf);
  const total = sizes.reduce((sum, size) => sum + size);
  const count = jobs ? most : Math.max(1, Math.min(most, Math.floor(total / BYTES_PER_THREAD)));
  const shares = Array.from({ length: count }, (): string[] => []);
  let before = 0;
  for (const [index, path] of paths.entries()) {
    shares[Math.floor((before * count) / total)]?.push(path);
    before += sizes[index] ?? 0;
  }
  return shares.filter((share) => share.length > 0);
}

/** Never 0, so that every file falls in a share. */
function sizeOf(path: string): number {
  try {
    return statSync(path).size + 1;
  } catch {
    return 1;
  }
}

export function checkInThread(workerData: Task): { done: Promise<Share>; stop(): void } {
  const worker = new Worker(WORKER, { workerData, execArgv: [], resourceLimits: { stackSizeMb: STACK_MEGABYTES } });
  const done = new Promise<Share>((resolve, reject) => {
    worker.once("message", (reply: Reply) =>
      "share" in reply ? resolve(reply.share) : reject(new InputError(reply.refusal)),
    );
    worker.once("error", reject);
  });
  // When the main thread fails first, nothing waits for this.
  done.catch(() => undefined);
  return { done, stop: () => void worker.terminate() };
}
