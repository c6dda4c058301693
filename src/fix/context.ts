import type { Context } from "../check/context.ts";
import type { SourceFile } from "../python/syntax/source-file.ts";
import type { LowerBounds } from "./safety/lower-bounds.ts";

/** What a rewrite knows: the file at hand, and the project around it. */
export interface FixContext extends Context {
  /**
   * The whole file. The evaluator's tree, `file.tree`, has the same offsets and lacks the bodies that it did not need.
   */
  source: SourceFile;
  lowerBounds: LowerBounds;
}
