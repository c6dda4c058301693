/**
 * Tells the edits that other files' results can depend on from those that they cannot. Most edits are inside a function,
 * and most bodies matter to few files or none. The outward view of a file is its code outside the bodies, and for each
 * body the ways in which it has been used.
 */
import type { Checker } from "../../check/checker.ts";
import { maySelfTargetsIn, selfTargetsIn } from "../../python/index/classes.ts";
import { type Body, NOBODY, readingFor } from "../../python/syntax/body-reads.ts";
import { endOf } from "../../python/syntax/nodes.ts";
import { logicalLines } from "../../python/syntax/skip-bodies.ts";
import { matchOffsets, type SourceFile } from "../../python/syntax/source-file.ts";
import { givesNoTypes } from "../../python/types/prepare-tree.ts";
import type { Scan } from "../../warnings/candidates/mentions.ts";
import { digestOf } from "../../workspace/snapshot.ts";

/** A type comment, or the `#:` that documents an attribute. */
const MEANINGFUL_COMMENT = /^[ \t\f]*#(?::|\s*type:)/m;

type Pattern = [source: string, flags: string];
type Verdict = [...Pattern, isMatched: boolean];

export interface OutwardView {
  /** Of the code outside the bodies, and of the imports inside them. */
  digest: string;
  /** What the file was searched for. A new match would have had its function read. */
  patterns: Pattern[];
  /** Those of which it was only asked whether it has a match. */
  verdicts: Verdict[];
  bodies: BodyView[];
}

interface BodyView {
  digest: string;
  /** The attributes for whose sake it would have been read. */
  assigns?: string[];
  /** Any file's result may rest on its text. */
  isShared?: boolean;
  /** A digest of what the prefilter has learnt from it. */
  bounds?: string;
  /** It holds a candidate, or the evaluator has looked at the function. */
  isEvaluated?: boolean;
  givesTypes?: boolean;
}

/** An edit that lies inside functions, and leaves alone what the catalog and the prefilter know of them. */
export interface InnerEdit {
  bodies: Body[];
  /** One of them held a candidate, or the evaluator had looked at it. */
  wasEvaluated: boolean;
  /** The evaluator may now give other types. */
  changesTypes: boolean;
}

/** What this run has read of a file, added to what the results of earlier runs rest on. `null` if that is all of it. */
export function viewAfterRun(
  checker: Checker,
  path: string,
  earlier: OutwardView | undefined,
  isEdited: boolean,
): OutwardView | null {
  const { sources } = checker.catalog;
  const reads = sources.readsOf(path);
  if (!reads) return null;
  const stored = ({ source, flags }: RegExp): Pattern => [source, flags];
  const patterns = distinct(earlier?.patterns ?? [], reads.patterns.map(stored));
  const given = [...reads.verdicts].map(([pattern, isMatched]): Verdict => [...stored(pattern), isMatched]);
  const verdicts = distinct(earlier?.verdicts ?? [], given);
  const offsets = [reads.offsets, [...(checker.bodiesUsed.evaluated.get(path) ?? [])]];
  const isAnyBodyUsed = sources.isParsed(path) || offsets.flat().length > 0;
  if (earlier && !isEdited && !isAnyBodyUsed) return { ...earlier, patterns, verdicts };
  const file = sources.file(path);
  if (!file.bodies) return null;
  const [matched, evaluated] = offsets.map((each) => file.bodiesAt(each));
  const bodies = file.bodies.map((body): BodyView => {
    const before = earlier?.bodies[body.index];
    const isEvaluated = evaluated?.has(body) || before?.isEvaluated;
    return {
      ...(before && !isEdited ? before : textOfBody(file, body, before)),
      isShared: body.isShared || matched?.has(body) || before?.isShared,
      bounds: checker.bodiesUsed.bounds.get(body) ?? before?.bounds,
      isEvaluated,
      givesTypes: isEvaluated && givesTypes(file, body),
    };
  });
  return { digest: earlier?.digest ?? digestOfOutside(checker, file), patterns, verdicts, bodies };
}

function textOfBody(file: SourceFile, body: Body, before: BodyView | undefined): BodyView {
  // A name that only the new text assigns may have been asked for while the old one stood.
  const assigns = maySelfTargetsIn(body.node).filter((name) => !before || before.assigns?.includes(name));
  return { digest: digestOfBody(file, body), assigns: assigns.length > 0 ? assigns : undefined };
}

/** Of one text, as two threads have read it. */
export function joinedView(first: OutwardView, second: OutwardView): OutwardView {
  const bodies = first.bodies.map((ours, index): BodyView => {
    const theirs = second.bodies[index];
    return {
      ...ours,
      isShared: ours.isShared || theirs?.isShared,
      bounds: theirs?.bounds ?? ours.bounds,
      isEvaluated: ours.isEvaluated || theirs?.isEvaluated,
      givesTypes: ours.givesTypes || theirs?.givesTypes,
    };
  });
  return {
    digest: first.digest,
    patterns: distinct(first.patterns, second.patterns),
    verdicts: distinct(first.verdicts, second.verdicts),
    bodies,
  };
}

/** How a file differs from a view of it. `undefined` when any file that imports it could get another answer from it. */
export function innerEditOf(
  checker: Checker,
  path: string,
  view: OutwardView,
  scanForWarnings: Scan,
): InnerEdit | undefined {
  const file = checker.catalog.sources.file(path);
  if (file.bodies?.length !== view.bodies.length || digestOfOutside(checker, file) !== view.digest) return undefined;
  if (view.verdicts.some(([source, flags, isMatched]) => new RegExp(source, flags).test(file.text) !== isMatched))
    return undefined;
  const pairs = file.bodies.map((body) => ({ body, before: view.bodies[body.index] as BodyView }));
  const edited = pairs.filter(({ body, before }) => digestOfBody(file, body) !== before.digest);
  const matched = file.bodiesAt([
    ...view.patterns.flatMap(([source, flags]) => matchOffsets(file.text, new RegExp(source, flags))),
    ...scanForWarnings(file.text),
  ]);
  const isNoticeable = ({ body, before }: (typeof pairs)[number]): boolean =>
    before.isShared ||
    matched.has(body) ||
    selfTargetsIn(body.node).some(({ d }) => !before.assigns?.includes(d.member.d.value)) ||
    // A body that does not parse may spoil the evaluator's tree of the whole file.
    (body.node.d.suite.d.statements && file.mayHaveFaults) ||
    (before.bounds !== undefined && checker.bodiesUsed.boundsOf(body) !== before.bounds);
  if (readingFor(NOBODY, () => edited.some(isNoticeable))) return undefined;
  return {
    bodies: edited.map(({ body }) => body),
    wasEvaluated: edited.some(({ before }) => before.isEvaluated),
    changesTypes: edited.some(
      ({ body, before }) => before.isEvaluated && (before.givesTypes || givesTypes(file, body)),
    ),
  };
}

function digestOfOutside({ catalog }: Checker, { path, text, bodies = [] }: SourceFile): string {
  const starts = [0, ...bodies.map(({ node }) => endOf(node))];
  const pieces = starts.map((start, index) => codeIn(text.slice(start, bodies[index]?.start)));
  return digestOf([...pieces, JSON.stringify(catalog.namespaces.importsOf(path))].join("\0"));
}

/** Without blank lines and lines of comment, which mean nothing to other files. */
function codeIn(text: string): string {
  if (MEANINGFUL_COMMENT.test(text)) return text.trimEnd();
  return logicalLines(text)
    .map(({ start, end, indent }) => `${indent} ${text.slice(start, end)}`)
    .join("\n");
}

function digestOfBody({ text }: SourceFile, { start, node }: Body): string {
  // There is one for each function of the project, and it is only ever compared with one other.
  return digestOf(text.slice(start, endOf(node))).slice(0, 10);
}

function givesTypes({ text }: SourceFile, { node }: Body): boolean {
  return !givesNoTypes(text.slice(node.d.name.start, endOf(node)));
}

function distinct<T extends Pattern | Verdict>(...lists: T[][]): T[] {
  return [...new Map(lists.flat().map((pattern) => [pattern.join("/"), pattern])).values()];
}
