import { relative } from "node:path";
import { fixUntilStable } from "../../src/run/fix.ts";
import { run } from "../../src/run/run.ts";
import { openWorkspace } from "../../src/workspace/open.ts";
import type { CheckOptions } from "../../src/workspace/options.ts";

/** What `--fix` would write, by relative path, worked out in this process. */
export async function fixed(cwd: string, options: CheckOptions = {}) {
  const workspace = openWorkspace({ cwd, cache: false, pythonVersion: "3.13", ...options });
  const { files, notes } = await fixUntilStable(workspace, await run(workspace));
  const texts = [...files].map(([path, { after }]) => [relative(cwd, path).replaceAll("\\", "/"), after] as const);
  return { texts: Object.fromEntries(texts), notes };
}
