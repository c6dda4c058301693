import type { Finding, Report } from "../model/finding.ts";
import { printable } from "../model/printable.ts";
import type { ReportContext } from "./context.ts";
import { type ExcerptLine, excerptOf } from "./excerpt.ts";
import { type Paint, type Palette, paletteFor } from "./palette.ts";
import { severityOf } from "./severity.ts";
import { sourceLinesOf } from "./source-lines.ts";
import { widthOf, wrapped } from "./text-width.ts";
import { apiOf, labelOf, locationOf, prose, SUPPRESSION_MEANINGS, unsaidFacts } from "./wording.ts";

/** Each finding with its code, and all that is known about it. */
export function format({ findings }: Report, context: ReportContext): string {
  const palette = paletteFor(context.colour);
  const sourceLines = sourceLinesOf(context);
  const blocks = findings.map((finding) => {
    const source = sourceLines(finding);
    return blockOf(finding, source ? excerptOf(source, finding) : [], palette, context.columns);
  });
  return blocks.join("");
}

function blockOf(finding: Finding, excerpt: ExcerptLine[], palette: Palette, columns?: number): string {
  const accent = palette[severityOf(finding)];
  const margin = " ".repeat(String(excerpt.at(-1)?.number ?? 0).length);
  const lines = [
    `${accent(labelOf(finding))}: ${palette.strong(apiOf(finding) ?? prose(finding.message))}`,
    `${margin}${palette.gutter("-->")} ${locationOf(finding)}`,
    ...frameOf(excerpt, margin.length, palette.gutter, accent),
    ...notesOf(finding, palette).flatMap((note) =>
      wrapped(note, (columns || Number.POSITIVE_INFINITY) - margin.length - " = ".length).map(
        (line, index) => `${margin} ${index === 0 ? palette.gutter("=") : " "} ${line}`,
      ),
    ),
  ];
  return `${lines.join("\n")}\n\n`;
}

function frameOf(excerpt: ExcerptLine[], digits: number, gutter: Paint, accent: Paint): string[] {
  if (excerpt.length === 0) return [];
  const row = (label: string, text = ""): string => `${gutter(`${label.padStart(digits)} |`)} ${text}`.trimEnd();
  const rows = excerpt.flatMap(({ number, before, marked, after }, index) => {
    const followsGap = number > (excerpt[index - 1]?.number ?? number) + 1;
    const code = [...(followsGap ? [gutter("...")] : []), row(String(number), before + (marked ?? "") + after)];
    if (marked === null) return code;
    return [...code, row("", " ".repeat(widthOf(before)) + accent("^".repeat(widthOf(marked) || 1)))];
  });
  return [row(""), ...rows, row("")];
}

function notesOf(finding: Finding, { strong, faint, advice: paintAdvice }: Palette): string[] {
  const { symbol, message, declaredAt, url, fix, confidence, suppressed } = finding;
  const { timetable, advice } = unsaidFacts(finding);
  // A line of the registry that Sundown carries says no more than the finding does.
  const isOwnData = finding.origin === "registry" && finding.package === "python";
  const notes: [label: string, text: string | null | false][] = [
    ["note", symbol && prose(message)],
    ["why", finding.inferred ? prose(finding.inferred) : null],
    ["when", timetable],
    ["help", advice && paintAdvice(advice)],
    ["fix", fix && `${paintAdvice(prose(fix.title))} (${fix.safe ? "--fix" : "--fix --unsafe-fixes"})`],
    ["possible", confidence === "possible" && "It depends on a type or a value that only a run can tell."],
    ["suppressed", suppressed && `Not counted, because ${SUPPRESSION_MEANINGS[suppressed]}.`],
    ["declared", declaredAt && !isOwnData && faint(`${printable(declaredAt.path)}:${declaredAt.line}`)],
    ["docs", url && faint(prose(url))],
  ];
  return notes.flatMap(([label, text]) => (text ? `${strong(label)}: ${text}` : []));
}
