import { createHash } from "node:crypto";

/** Enough to tell lines apart. A generated line may hold megabytes, and thousands of findings. */
const MAX_LENGTH = 1000;

/**
 * A short mark by which a line of code is known again after it has moved, or a formatter has changed its spaces,
 * quotes or commas. Baselines and code-scanning services store it, so it must never change.
 */
export function lineDigest(line: string): string {
  const essence = line.slice(0, MAX_LENGTH).replace(/[\s"',]+/g, "");
  return createHash("sha256").update(essence).digest("hex").slice(0, 6);
}
