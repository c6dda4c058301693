/** The entry point of a thread that checks one share of a run's files. */
import { parentPort, workerData } from "node:worker_threads";
import { InputError } from "../model/errors.ts";
import { Files } from "../workspace/files.ts";
import { analyse } from "./analyse.ts";
import { nothingCached } from "./cache/results.ts";
import { storesFor } from "./cache/store.ts";
import type { Reply, Task } from "./threads.ts";

async function reply({ workspace, unsaved, isKept }: Task): Promise<Reply> {
  const { settings } = workspace;
  // A buffer arrives as plain bytes.
  const texts = [...unsaved].map(
    ([path, text]) => [path, typeof text === "string" ? text : Buffer.from(text)] as const,
  );
  const files = new Files(new Map(texts));
  try {
    const { cached, basis } = await analyse({
      ...nothingCached(),
      workspace: { ...workspace, settings: { ...settings, jobs: 1 } },
      files,
      store: storesFor(settings, files).libraries,
      isKept,
      onProgress: undefined,
    });
    return { share: { ...cached, basis, snapshot: files.snapshot() } };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

parentPort?.postMessage(await reply(workerData as Task));
