import { createHash } from "node:crypto";
import type { Finding } from "../model/finding.ts";
import { lineDigest } from "../model/line-digest.ts";
import type { SourceLines } from "./source-lines.ts";

/**
 * Returns a function that gives each finding, in the report's order, an identity of its own. It holds while lines
 * move, are indented or are respaced, while other uses come and go, and when the library rewords its message.
 * `repositoryPathOf` keeps apart the files of jobs that run in different folders.
 */
export function fingerprinter(
  sourceLines: SourceLines,
  repositoryPathOf: (path: string) => string,
): (finding: Finding) => string {
  const seen = new Map<string, number>();
  return (finding) => {
    const { path, rule, symbol, parameter, line } = finding;
    const identity = JSON.stringify([
      repositoryPathOf(path),
      rule,
      symbol,
      parameter,
      lineDigest(sourceLines(finding)?.textOf(line) ?? ""),
    ]);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    return createHash("sha256").update(`${identity}${occurrence}`).digest("hex").slice(0, 32);
  };
}
