/** The phrases that the formats share. Each is one line of printable text. */
import type { Finding, Suppression } from "../model/finding.ts";
import { printable } from "../model/printable.ts";

const MAX_PROSE_LENGTH = 1000;

export const SUPPRESSION_MEANINGS: Record<Suppression, string> = {
  comment: "a comment silences it",
  "deprecated-scope": "it is inside something that is itself deprecated",
  expected: "the code expects or ignores the warning",
  guard: "the code allows for the name to be missing",
  config: "the `ignore` or `only` setting leaves it out",
  baseline: "the baseline records it",
};

/** `1,450`. `toLocaleString` takes a tenth of a warm run to load its tables. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, length: number): string {
  if (text.length <= length) return text;
  const cutsSurrogatePair = (text.codePointAt(length - 2) ?? 0) > 0xffff;
  return `${text.slice(0, length - (cutsSurrogatePair ? 2 : 1))}…`;
}

/** A library's words, however it laid them out. */
export function prose(text: string): string {
  return printable(shortened(text.replace(/\s+/g, " ").trim(), MAX_PROSE_LENGTH));
}

export function locationOf({ path, cell, line, column }: Finding): string {
  return `${printable(path)}${cell === undefined ? "" : `:cell ${cell}`}:${line}:${column}`;
}

/** `pkg.func`, or `pkg.func(name=...)` when only that parameter is concerned. */
export function apiOf({ symbol, parameter }: Finding): string | null {
  // A field that is passed to a constructor is its own parameter.
  return symbol && printable(parameter && !symbol.endsWith(`.${parameter}`) ? `${symbol}(${parameter}=...)` : symbol);
}

export function packageOf(finding: Finding): string | null {
  return finding.package === "python" ? "Python" : finding.package && printable(finding.package);
}

/** The rule, and why the finding is not normally shown: `deprecated (possible, suppressed: comment)`. */
export function labelOf({ rule, confidence, suppressed }: Finding): string {
  const marks = [confidence === "possible" && "possible", suppressed && `suppressed: ${suppressed}`].filter(Boolean);
  return marks.length > 0 ? `${rule} (${marks.join(", ")})` : rule;
}

/** Whether the text has this name or version whole: "3.1" is not in "3.12", nor "warn" in "warning". */
function mentions(text: string, word: string): boolean {
  const literal = word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`(?<!\\w)v?${literal}(?:\\.0)*(?!\\.?\\w)`).test(text);
}

/** "Deprecated in Python 3.12, to be removed in 3.14". */
export function timetableOf(finding: Finding): string | null {
  const { deprecatedIn, removedIn, rule } = finding;
  const owner = packageOf(finding);
  const first = (version: string): string => printable(owner ? `${owner} ${version}` : version);
  if (finding.changesDefault && removedIn) return `The default changes in ${first(removedIn)}`;
  const isGone = rule === "removed";
  if (!deprecatedIn) return removedIn && `${isGone ? "Removed" : "To be removed"} in ${first(removedIn)}`;
  const removal = removedIn ? `, ${isGone ? "removed" : "to be removed"} in ${printable(removedIn)}` : "";
  return `${rule === "soft-deprecated" ? "Discouraged since" : "Deprecated in"} ${first(deprecatedIn)}${removal}`;
}

/** The sentences on the timetable and the replacement, each only if it adds to the message. */
export function unsaidFacts(finding: Finding): { timetable: string | null; advice: string | null } {
  const message = prose(finding.message);
  const areSaid = (words: (string | null)[]): boolean => words.every((word) => !word || mentions(message, word));
  const { deprecatedIn, removedIn, changesDefault } = finding;
  const versions = changesDefault && removedIn ? [removedIn] : [deprecatedIn, removedIn];
  const names = finding.replacements.map((name) => `\`${prose(name)}\``);
  return {
    timetable: areSaid(versions) ? null : `${timetableOf(finding)}.`,
    advice: areSaid(finding.replacements.map((name) => tellingPart(name, finding.symbol)))
      ? null
      : `Use ${names.join(" or ")} instead.`,
  };
}

/** A built-in, or a sibling of the deprecated name, is known by its last part. Any other needs its module too. */
function tellingPart(replacement: string, symbol: string | null): string {
  const owner = replacement.slice(0, replacement.lastIndexOf(".") + 1);
  return owner === "builtins." || symbol?.startsWith(owner) ? replacement.slice(owner.length) : replacement;
}

/** The whole of a finding but its place and rule: the API, the message, the timetable and the replacement. */
export function descriptionOf(finding: Finding): string {
  const message = prose(finding.message);
  const isNamed = [finding.symbol, finding.parameter].every((name) => !name || mentions(message, name));
  const opening = isNamed ? message : `${apiOf(finding)}: ${message}`;
  const facts = Object.values(unsaidFacts(finding)).filter(Boolean);
  if (facts.length === 0) return opening;
  return [/[.!?…]$/.test(opening) ? opening : `${opening}.`, ...facts].join(" ");
}

/** A registry may give any text as its link, and only the web's are safe to follow. */
export function linkOf({ url }: Finding): string | null {
  return url && /^https?:\/\//i.test(url) && URL.canParse(url) ? new URL(url).href : null;
}

/** The description for a consumer that has no field for a notebook's cell, for doubt or for a suppression. */
export function qualifiedDescriptionOf(finding: Finding): string {
  const place = finding.cell === undefined ? "" : `Cell ${finding.cell}, line ${finding.line}: `;
  const label = labelOf(finding);
  return `${place}${label === finding.rule ? "" : `${label}: `}${descriptionOf(finding)}`;
}
