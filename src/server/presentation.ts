import {
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range as EditorRange,
  type TextEdit,
} from "vscode-languageserver/node.js";
import type { Edit, Finding, Range } from "../model/finding.ts";
import type { LineMap } from "../model/line-map.ts";
import { type Severity, severityOf } from "../report/severity.ts";
import { apiOf, linkOf, prose, qualifiedDescriptionOf, unsaidFacts } from "../report/wording.ts";

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  note: DiagnosticSeverity.Hint,
};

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
  const href = linkOf(finding);
  return {
    range: editorRange(lines, finding),
    severity: SEVERITIES[severityOf(finding)],
    source: "sundown",
    code: finding.rule,
    ...(href && { codeDescription: { href } }),
    message: qualifiedDescriptionOf(finding),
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

export function noticeOf(finding: Finding): string {
  const api = apiOf(finding);
  const link = linkOf(finding);
  const facts = Object.values(unsaidFacts(finding)).filter(Boolean).join(" ");
  const paragraphs = [api && `**\`${api.replaceAll("`", "")}\`**`, escaped(prose(finding.message)), escaped(facts)];
  return [...paragraphs, link && `<${link}>`].filter(Boolean).join("\n\n");
}
