import type { OriginKind } from "./deprecation.ts";

/** Every rule, and whether it is on by default. */
export const RULES = {
  deprecated: { on: true, meaning: "A use of something deprecated in the versions checked against" },
  removed: { on: true, meaning: "A use of something that no longer exists in the versions checked against" },
  unchecked: { on: true, meaning: "A file that could not be fully checked" },
  "soft-deprecated": { on: false, meaning: "A use of something discouraged, with no removal planned" },
  "private-name": { on: false, meaning: "A __name that name mangling turns into something that does not exist" },
  "unused-ignore": { on: false, meaning: "A `# sundown: ignore` that silences nothing" },
} as const;

export type Rule = keyof typeof RULES;

export type Suppression = "comment" | "deprecated-scope" | "expected" | "guard" | "config" | "baseline";

/** Lines and columns count from 1, columns in code points. The end is the first place after the range. */
export interface Range {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Edit extends Range {
  /** In a notebook, the cell that the range is in. */
  cell?: number;
  text: string;
}

export interface Fix {
  /** What it does, such as "Replace `warn` with `warning`". */
  title: string;
  /** The code behaves the same afterwards. */
  safe: boolean;
  edits: Edit[];
}

export interface Finding extends Range {
  /** Relative to the working folder, with `/`. */
  path: string;
  /** In a notebook, the cell, counted from 1 over all cells. The range is then within that cell. */
  cell?: number;
  rule: Rule;
  confidence: "certain" | "possible";
  suppressed: Suppression | null;
  /** The qualified name of what is deprecated. `null` for a finding about the file itself. */
  symbol: string | null;
  /** Set when only this parameter of the symbol is concerned. */
  parameter: string | null;
  /** The distribution that declares it, or `python` for the standard library and the C API. */
  package: string | null;
  origin: OriginKind | null;
  /** Where the deprecation is declared: relative to the working folder when it is inside it. */
  declaredAt: { path: string; line: number } | null;
  /** The class of the warning that the use raises. */
  category: string | null;
  message: string;
  deprecatedIn: string | null;
  removedIn: string | null;
  /** What comes in `removedIn` is another default, and the call goes on working. */
  changesDefault?: true;
  replacements: string[];
  url: string | null;
  fix: Fix | null;
  /** Where the receiver has no declared type: why it was taken for what it was. */
  inferred?: string;
  /** With `--upgrade`, on a use that the upgrade changes. */
  upgrade?: UpgradeEffect;
}

/** What works now would fail, or what is silent now would warn. */
export type UpgradeEffect = "breaks" | "warns";

/** `from` is `null` when the package is not installed, and `to` when its new code states no version. */
export interface PackageUpgrade {
  package: string;
  from: string | null;
  to: string | null;
}

/** The result of a check. `--format json` prints exactly this. */
export interface Report {
  version: 1;
  pythonVersion: string;
  /** How many files were checked. */
  files: number;
  /** Imported packages that are not installed, so that nothing about them could be checked. */
  unresolvedImports: string[];
  findings: Finding[];
  /** With `--upgrade`: the packages that were named, and any other whose new version changes a use. */
  upgrades?: PackageUpgrade[];
}

/** By path and position, and then so that the order never depends on how the work was divided. */
export function compareFindings(a: Finding, b: Finding): number {
  const byText = (x: string | null, y: string | null): number => (x === y ? 0 : (x ?? "") < (y ?? "") ? -1 : 1);
  return (
    byText(a.path, b.path) ||
    (a.cell ?? 0) - (b.cell ?? 0) ||
    a.line - b.line ||
    a.column - b.column ||
    byText(a.symbol, b.symbol) ||
    byText(a.parameter, b.parameter) ||
    byText(a.message, b.message)
  );
}
