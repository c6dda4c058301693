import { diffLines } from "diff";
import { type CodeAction, CodeActionKind, type TextEdit } from "vscode-languageserver/node.js";
import type { Finding } from "../model/finding.ts";
import { LineMap } from "../model/line-map.ts";
import { diagnosticOf, editorRange, textEdit } from "./presentation.ts";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.sundown`;

export function quickFix(uri: string, lines: LineMap, finding: Finding): CodeAction[] {
  const { fix } = finding;
  if (!fix) return [];
  return [
    {
      title: fix.safe ? fix.title : `${fix.title} (may change behaviour)`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(lines, finding)],
      isPreferred: fix.safe,
      edit: { changes: { [uri]: fix.edits.map((edit) => textEdit(lines, edit)) } },
    },
  ];
}

/** Without its edit, which takes further checks to work out. */
export function fixAll(uri: string): CodeAction {
  return { title: "Fix all deprecated uses", kind: FIX_ALL, data: uri };
}

/** Only the lines that differ are edited, so that the editor keeps its cursor and its folds. */
export function editsBetween(before: string, after: string): TextEdit[] {
  const lines = new LineMap(before);
  const edits: TextEdit[] = [];
  let offset = 0;
  let start = 0;
  let newText: string | undefined;
  for (const { added, removed, value } of [...diffLines(before, after), { added: false, removed: false, value: "" }]) {
    if (added || removed) newText = (newText ?? "") + (added ? value : "");
    else {
      if (newText !== undefined) edits.push({ range: editorRange(lines, lines.rangeOf(start, offset)), newText });
      newText = undefined;
      start = offset + value.length;
    }
    if (!added) offset += value.length;
  }
  return edits;
}
