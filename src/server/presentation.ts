import {
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range as EditorRange,
  type TextEdit,
} from "vscode-languageserver/node.js";
import type { Edit, Finding, Range } from "../model/finding.ts";
import type { LineMap } from "../model/line-map.ts";

/** Findings count code points from 1. The protocol counts UTF-16 units from 0. */
export function editorRange(lines: LineMap, { line, column, endLine, endColumn }: Range): EditorRange {
  const position = (at: number, within: number) => ({
    line: at - 1,
    character: lines.offsetOf(at, within) - lines.startOf(at),
  });
  return { start: position(line, column), end: position(endLine, endColumn) };
}

export function textEdit(lines: LineMap, edit: Edit): TextEdit {
  return { range: editorRange(lines, edit), newText: edit.text };
}

export function diagnosticOf(lines: LineMap, finding: Finding): Diagnostic {
  const { rule, confidence, suppressed, symbol, message, url } = finding;
  const isMild =
    confidence === "possible" || suppressed !== null || rule === "soft-deprecated" || rule === "unused-ignore";
  return {
    range: editorRange(lines, finding),
    severity: isMild
      ? DiagnosticSeverity.Hint
      : rule === "removed"
        ? DiagnosticSeverity.Error
        : DiagnosticSeverity.Warning,
    source: "sundown",
    code: rule,
    ...(url && /^https?:/.test(url) ? { codeDescription: { href: url } } : {}),
    message: finding.origin && symbol && !message.includes(symbol) ? `${symbol}: ${message}` : message,
    tags: isStruckThrough(lines, finding) ? [DiagnosticTag.Deprecated] : [],
  };
}

/** When what is deprecated is leaving an argument out, the range is the function's name, which is not deprecated. */
function isStruckThrough(lines: LineMap, { origin, confidence, parameter, endLine, endColumn }: Finding): boolean {
  const rest = lines.textOf(endLine).slice(lines.offsetOf(endLine, endColumn) - lines.startOf(endLine));
  return origin !== null && confidence === "certain" && !(parameter && /^\s*\(/.test(rest));
}

/** A library's message is data, so nothing in it but its code spans is read as Markdown. */
function escaped(text: string): string {
  return text.replace(/`[^`\n]+`(?!`)|[\\`*_[\]<>#|!&~]/g, (match) => (match.length > 1 ? match : `\\${match}`));
}

export function noticeOf({
  symbol,
  parameter,
  message,
  deprecatedIn,
  removedIn,
  replacements,
  url,
  rule,
}: Finding): string {
  const code = (name: string): string => `\`${name.replaceAll("`", "")}\``;
  const facts = [
    deprecatedIn && `Deprecated in ${escaped(deprecatedIn)}.`,
    removedIn && `${rule === "removed" ? "Removed" : "To be removed"} in ${escaped(removedIn)}.`,
    replacements.length > 0 && `Use ${replacements.map(code).join(" or ")}.`,
  ];
  const title = symbol && `**${code(symbol)}**${parameter ? `, parameter ${code(parameter)}` : ""}`;
  const link = url && /^https?:[^\s<>]+$/.test(url) && `<${url}>`;
  return [title, escaped(message), facts.filter(Boolean).join(" "), link].filter(Boolean).join("\n\n");
}
