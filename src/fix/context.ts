import type { Context } from "../check/context.ts";

/** What a rewrite knows: the file at hand, and the project around it. */
export interface FixContext extends Context {
  oldestPython: string;
  /** The files of the run. */
  neighbours(): string[];
}
