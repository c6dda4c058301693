/** Findings in the terms of the protocol: ranges, diagnostics and hovers. */
import {
  type Diagnostic,
  DiagnosticSeverity,
  DiagnosticTag,
  type Range as EditorRange,
  type MarkupContent,
  MarkupKind,
  type TextEdit,
} from "vscode-languageserver/node.js";
import type { Edit, Finding, Range } from "../model/finding.ts";
import type { LineMap } from "../model/line-map.ts";
import { type Severity, severityOf } from "../report/severity.ts";
import { apiOf, linkOf, prose, qualifiedDescriptionOf, unsaidFacts } from "../report/wording.ts";
import type { ClientFeatures } from "./client-features.ts";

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

export function diagnosticOf(lines: LineMap, finding: Finding, features: ClientFeatures): Diagnostic {
  const href = features.diagnosticLink && linkOf(finding);
  return {
    range: editorRange(lines, finding),
    severity: SEVERITIES[severityOf(finding)],
    source: "sundown",
    code: finding.rule,
    ...(href && { codeDescription: { href } }),
    // The diagnostic is on its cell, so the message need not name that.
    message: [qualifiedDescriptionOf({ ...finding, cell: undefined }), prose(finding.inferred ?? "")]
      .join(" ")
      .trimEnd(),
    ...(features.deprecatedTag && { tags: isStruckThrough(lines, finding) ? [DiagnosticTag.Deprecated] : [] }),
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

export function hoverText(findings: Finding[], { markdownHover }: ClientFeatures): MarkupContent {
  const value = findings.map((finding) => noticeOf(finding, markdownHover)).join("\n\n---\n\n");
  return { kind: markdownHover ? MarkupKind.Markdown : MarkupKind.PlainText, value };
}

function noticeOf(finding: Finding, isMarkdown: boolean): string {
  const [api, link] = [apiOf(finding), linkOf(finding)];
  const body = [
    prose(finding.message),
    Object.values(unsaidFacts(finding)).filter(Boolean).join(" "),
    prose(finding.inferred ?? ""),
  ];
  const paragraphs = isMarkdown
    ? [api && `**\`${api.replaceAll("`", "")}\`**`, ...body.map(escaped), link && `<${link}>`]
    : [api, ...body, link];
  return paragraphs.filter(Boolean).join("\n\n");
}
