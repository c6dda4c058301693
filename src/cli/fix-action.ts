import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { displayPath } from "../check/findings/build.ts";
import { replaceFile } from "../fix/write.ts";
import { printableLines } from "../model/printable.ts";
import { missingImportNotes } from "../report/environments.ts";
import { fixUntilStable } from "../run/fix.ts";
import type { Run } from "../run/run.ts";
import { encodePython } from "../workspace/decode-python.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { emit, note } from "./terminal.ts";

/** Returns whether anything would change. */
export async function printDiff(workspace: Workspace, checked: Run): Promise<boolean> {
  const { files, notes } = await fixUntilStable(workspace, checked);
  const patches = [...files].map(([path, { before, after }]) => {
    const name = displayPath(workspace.cwd, path);
    // The text has lost its byte-order mark, and `patch` needs the first line as it is on the disk.
    const mark = checked.files.source(path).hasByteOrderMark ? "\uFEFF" : "";
    return createTwoFilesPatch(`a/${name}`, `b/${name}`, mark + before, mark + after, undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
  });
  const { output } = workspace.settings;
  const diff = patches.join("");
  emit(!output && process.stdout.isTTY ? printableLines(diff.replaceAll("\r\n", "\n")) : diff, output);
  const missing = missingImportNotes(checked.environments, workspace.cwd);
  for (const each of [...checked.notes, ...new Set(notes), ...missing]) note(`note: ${each}`);
  const count = [...files.values()].reduce((sum, { fixed }) => sum + fixed, 0);
  note(
    count === 0
      ? "Nothing to fix."
      : `Would fix ${count} ${count === 1 ? "finding" : "findings"} in ${files.size} ${files.size === 1 ? "file" : "files"}.`,
  );
  return files.size > 0;
}

/** Writes the fixed files. Standard input goes to standard output, fixed or not, and its new text is returned. */
export async function applyFixes(
  workspace: Workspace,
  checked: Run,
  input: Buffer | undefined,
): Promise<{ fixed: number; text?: Buffer }> {
  const { files, notes } = await fixUntilStable(workspace, checked);
  for (const each of new Set(notes)) note(`note: ${each}`);
  if (input) {
    const [only] = files.values();
    const text = (only && encodePython(only.after, input)) ?? input;
    emit(text, null);
    return { fixed: text === input ? 0 : (only?.fixed ?? 0), text };
  }
  let total = 0;
  for (const [path, { after, fixed }] of files) {
    const obstacle = replaceFile(path, checked.files.digest(path), after);
    if (obstacle) note(`note: ${displayPath(workspace.cwd, path)} was not fixed: ${obstacle}.`);
    else total += fixed;
  }
  return { fixed: total };
}
