import type { Report } from "./model/finding.ts";
import { run } from "./run/run.ts";
import { withBaseline } from "./run/with-baseline.ts";
import { openWorkspace } from "./workspace/open.ts";
import type { CheckOptions as AllOptions } from "./workspace/options.ts";

export { InputError } from "./model/errors.ts";
export type { Edit, Finding, Fix, Report, Rule } from "./model/finding.ts";

/** The flags of `sundown check` that decide what is found. */
export type CheckOptions = Omit<AllOptions, "format" | "output" | "exitZero" | "unsafeFixes">;

/**
 * Does what `sundown check --format json` does, and gives the same report. It rejects with an `InputError` when a
 * path, an option, a settings file, a registry or a baseline is at fault.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  const workspace = openWorkspace(options);
  return withBaseline(workspace, await run(workspace)).report;
}
