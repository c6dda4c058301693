import { availableParallelism } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { type Fault, syntaxFaultsIn } from "../check/syntax-fault.ts";
import { PACKAGE_ROOT } from "../workspace/assets.ts";

/** Below this many characters, a thread takes longer to start than the parse that it would spare. */
const CHARACTERS_PER_WORKER = 1_500_000;

export interface SyntaxPass {
  /** Known at once when no worker was worth starting. */
  early: ReadonlyMap<string, Fault>;
  all: Promise<ReadonlyMap<string, Fault>>;
  stop(): void;
}

/** Parses every file for its syntax errors, on other threads where that pays, while this one looks for uses. */
export function startSyntaxPass(texts: [path: string, text: string][], jobs: number | null): SyntaxPass {
  const size = texts.reduce((sum, [, text]) => sum + text.length, 0);
  const count = Math.min((jobs ?? availableParallelism()) - 1, Math.floor(size / CHARACTERS_PER_WORKER));
  if (count < 1) {
    const early = new Map(syntaxFaultsIn(texts));
    return { early, all: Promise.resolve(early), stop: () => undefined };
  }
  const workers: Worker[] = [];
  const shares = Array.from({ length: count }, (_, index) => {
    const share = texts.filter((_text, at) => at % count === index);
    // The stack of the main thread, so that deep nesting ends alike on both.
    const worker = new Worker(join(PACKAGE_ROOT, "dist", "syntax-worker.js"), {
      workerData: share,
      resourceLimits: { stackSizeMb: 1.2 },
    });
    workers.push(worker);
    return new Promise<[string, Fault][]>((resolve) => {
      worker.once("message", resolve);
      worker.once("error", () => resolve(syntaxFaultsIn(share)));
    });
  });
  return {
    early: new Map(),
    all: Promise.all(shares).then((faults) => new Map(faults.flat())),
    stop: () => void workers.map((worker) => worker.terminate()),
  };
}
