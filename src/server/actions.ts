/** The code actions: the fix of one use, and all the safe fixes of a file. */
import { diffLines } from "diff";
import {
  type CodeAction,
  CodeActionKind,
  type Command,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node.js";
import type { Finding } from "../model/finding.ts";
import { LineMap } from "../model/line-map.ts";
import { readNotebook } from "../workspace/notebook.ts";
import { isNotebook } from "../workspace/source-kinds.ts";
import type { ClientFeatures } from "./client-features.ts";
import type { OpenDocument, OpenFile } from "./open-files.ts";
import { diagnosticOf, editorRange, textEdit } from "./presentation.ts";

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.sundown`;
export const APPLY_EDIT = "sundown.applyEdit";

export function quickFix(
  file: OpenFile,
  document: OpenDocument,
  finding: Finding,
  features: ClientFeatures,
): CodeAction[] {
  const { fix } = finding;
  if (!fix) return [];
  return [
    {
      title: fix.safe ? fix.title : `${fix.title} (may change behaviour)`,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnosticOf(document.lines, finding, features)],
      ...(features.preferredAction && { isPreferred: fix.safe }),
      edit: workspaceEdit(file, ({ cell, lines }) =>
        fix.edits.filter((edit) => edit.cell === cell).map((edit) => textEdit(lines, edit)),
      ),
    },
  ];
}

/** Without its edit, which takes further checks to work out. */
export function fixAll(): CodeAction {
  return { title: "Fix all deprecated uses", kind: FIX_ALL };
}

export function asCommand({ title, edit }: CodeAction): Command {
  return { title, command: APPLY_EDIT, arguments: [edit] };
}

/** The edit that gives a file this new text. */
export function editFor(file: OpenFile, after: string): WorkspaceEdit {
  const cells = isNotebook(file.path) ? readNotebook(after, file.path).cells : [];
  return workspaceEdit(file, ({ cell, text }) =>
    editsBetween(text, cell === undefined ? after : (cells.find(({ index }) => index === cell)?.source ?? text)),
  );
}

function workspaceEdit({ documents }: OpenFile, editsOf: (document: OpenDocument) => TextEdit[]): WorkspaceEdit {
  const changes = documents.map((document) => [document.uri, editsOf(document)] as const);
  return { changes: Object.fromEntries(changes.filter(([, edits]) => edits.length > 0)) };
}

/** Only the lines that differ are edited, so that the editor keeps its cursor and its folds. */
function editsBetween(before: string, after: string): TextEdit[] {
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
