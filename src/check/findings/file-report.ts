import type { Finding, Suppression } from "../../model/finding.ts";
import type { Settings } from "../../workspace/workspace.ts";
import type { Span } from "../context.ts";
import { type Directive, silences } from "../suppress/comments.ts";
import { matchesName } from "../suppress/names.ts";
import { isDue, plainFinding } from "./build.ts";
import type { Locator } from "./locator.ts";

export interface Circumstances {
  /** All the names of the finding's symbol. */
  names: string[];
  /** The offsets on whose lines a comment silences it. */
  offsets: number[];
  /** What the code around it says. */
  excuse?: () => Suppression | undefined;
}

/** Collects one file's findings, and applies comments and settings to each. */
export class FileReport {
  /** The possible findings that were left out. */
  hidden = 0;
  /** Nothing was added, whether shown or not. */
  isClean = true;
  private findings: Finding[] = [];
  private readonly used = new Set<Directive>();

  constructor(
    private readonly settings: Settings,
    readonly locator: Locator,
    private readonly directives: Directive[],
  ) {}

  /** Returns the finding if it is kept. */
  add(finding: Finding, circumstances: Circumstances): Finding | undefined {
    const { settings } = this;
    this.isClean = false;
    const suppressed = this.suppression(finding, circumstances);
    const isWanted = settings.rules.includes(finding.rule) && isDue(finding, settings);
    const isHidden = !settings.possible && finding.confidence === "possible";
    if (isWanted && isHidden && !suppressed) this.hidden++;
    if (!isWanted || isHidden || (suppressed && !settings.showSuppressed)) return undefined;
    const kept = { ...finding, suppressed };
    this.findings.push(kept);
    return kept;
  }

  /** Puts one finding in the place of all that are shown so far. */
  condense(summarise: (findings: Finding[]) => Finding | undefined): void {
    const summary = summarise(this.findings.filter(({ suppressed }) => !suppressed));
    this.findings = [...this.findings.filter(({ suppressed }) => suppressed), ...(summary ? [summary] : [])];
  }

  addUnchecked(span: Span, message: string): void {
    if (this.isIncomplete) return;
    this.isIncomplete = true;
    this.add(plainFinding(this.locator.locate(span), "unchecked", message), { names: [], offsets: [span.start] });
  }

  private isIncomplete = false;

  finish(): Finding[] {
    // In a file that was not fully checked, a comment may well be needed.
    const isJudged = this.settings.rules.includes("unused-ignore") && !this.isIncomplete;
    const unused = isJudged ? this.directives.filter((each) => each.isOwn && !this.used.has(each)) : [];
    return [
      ...this.findings,
      ...unused.map(({ span }) =>
        plainFinding(this.locator.locate(span), "unused-ignore", "This comment silences nothing."),
      ),
    ];
  }

  private suppression(finding: Finding, { names, offsets, excuse }: Circumstances): Suppression | null {
    const lines = offsets.map((offset) => this.locator.lines.lineAt(offset));
    const withParameter = finding.parameter ? names.map((name) => `${name}.${finding.parameter}`) : names;
    const comments = this.directives.filter((each) =>
      silences(each, lines, [...withParameter, finding.rule], finding.origin !== null),
    );
    for (const comment of comments) this.used.add(comment);
    if (comments.length > 0) return "comment";
    const { ignore, only } = this.settings;
    const isListed = (globs: string[]): boolean => globs.some((glob) => matchesName(glob, withParameter));
    return (
      excuse?.() ?? (names.length > 0 && (isListed(ignore) || (only.length > 0 && !isListed(only))) ? "config" : null)
    );
  }
}
