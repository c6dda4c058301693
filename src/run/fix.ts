import { resolve } from "node:path";
import { displayPath } from "../check/findings/build.ts";
import { syntaxFaultIn } from "../check/findings/syntax-fault.ts";
import { applyRound } from "../fix/apply.ts";
import { isDependency } from "../fix/write.ts";
import type { Finding } from "../model/finding.ts";
import { append } from "../model/maps.ts";
import { Files } from "../workspace/files.ts";
import { digestOf } from "../workspace/snapshot.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Run, run } from "./run.ts";

/** A fix may uncover another, as in nested calls, and the items of one import move one at a time. */
const MAX_PASSES = 200;

export interface FixedFile {
  before: string;
  after: string;
  fixed: number;
}

export interface Fixing {
  /** By absolute path. Nothing is written yet. */
  files: Map<string, FixedFile>;
  notes: string[];
}

export function wholeText(files: Files, path: string): string {
  const { text, notebook } = files.source(path);
  return notebook?.json ?? text;
}

/** Applies fixes in memory, and checks again, until none is left. */
export async function fixUntilStable(workspace: Workspace, first: Run): Promise<Fixing> {
  const fixing: Fixing = { files: new Map(), notes: [] };
  const unsaved = new Map(first.files.unsaved);
  const seen = new Set<string>();
  let current = first;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const byFile = new Map<string, Finding[]>();
    for (const finding of current.report.findings) append(byFile, resolve(workspace.cwd, finding.path), finding);
    const changed: string[] = [];
    for (const [path, findings] of byFile) {
      if (!findings.some(({ fix }) => fix)) continue;
      const before = wholeText(current.files, path);
      const { text: after, fixed } = applyRound(path, before, findings, workspace.settings.unsafeFixes);
      if (fixed === 0) continue;
      const state = `${path} ${digestOf(after)}`;
      const obstacle = seen.has(state)
        ? "its fixes undo each other"
        : obstacleTo(workspace, current.files, path, after);
      seen.add(state);
      if (obstacle) fixing.notes.push(`${displayPath(workspace.cwd, path)} was not fixed: ${obstacle}.`);
      if (obstacle || after === before) continue;
      const earlier = fixing.files.get(path);
      fixing.files.set(path, { before: earlier?.before ?? before, after, fixed: (earlier?.fixed ?? 0) + fixed });
      unsaved.set(path, after);
      changed.push(path);
    }
    if (changed.length === 0) break;
    current = await run({ ...workspace, files: changed, neighbours: workspace.files }, { unsaved: new Map(unsaved) });
  }
  return fixing;
}

function obstacleTo(workspace: Workspace, files: Files, path: string, after: string): string | undefined {
  const isFaulty = (source: Files): boolean =>
    source.source(path).problem !== null || syntaxFaultIn(source.text(path), path.endsWith(".pyi")) !== undefined;
  if (isDependency(workspace, path)) return "it belongs to a dependency";
  if (isFaulty(files)) return "Python would refuse it as it is";
  return isFaulty(new Files(new Map([[path, after]]))) ? "the result would not parse" : undefined;
}
