/** Puts a check's questions to inference: which members are worth one, and what the answers depend on. */

import { type Candidate, Reach } from "../../catalog/candidate-names.ts";
import type { Catalog } from "../../catalog/catalog.ts";
import type { WarningStore } from "../../catalog/declared.ts";
import { MEMBER, Surveys } from "../../catalog/file-survey.ts";
import type { StagedDeprecation } from "../../catalog/staged.ts";
import { UniqueMembers } from "../../catalog/unique-members.ts";
import { absorb } from "../../model/absorbed-errors.ts";
import { type Access, ALWAYS, type Condition, concernsCall } from "../../model/condition.ts";
import { InputError } from "../../model/errors.ts";
import { memo } from "../../model/maps.ts";
import { type Argument, evaluate } from "../../model/use.ts";
import { type Answer, receiversOf, valuesOfExpression } from "../../python/flow/inference/answers.ts";
import { Inference } from "../../python/flow/inference/inference.ts";
import { Models } from "../../python/flow/inference/models.ts";
import { type Consulted, ProjectSearch } from "../../python/flow/inference/project-search.ts";
import { WordIndex } from "../../python/flow/inference/word-index.ts";
import { accessesOf } from "../../python/syntax/accesses.ts";
import { type Body, NOBODY, readingFor } from "../../python/syntax/body-reads.ts";
import { counterpartIn } from "../../python/syntax/counterpart.ts";
import { docstringAround } from "../../python/syntax/doctests.ts";
import { mangledAt } from "../../python/syntax/mangling.ts";
import { callOf, dottedPathOf, endOf, Kind, type MemberAccessNode, type ParseNode } from "../../python/syntax/nodes.ts";
import { operandsAt } from "./operands.ts";

const NO_ANSWER: Answer = { values: [], isComplete: false };

/** What the files of one run share. */
export class ProjectInference {
  readonly words: WordIndex;
  readonly surveys: Surveys;
  readonly models: Models;
  private found: Reach | undefined;
  private unique: UniqueMembers | undefined;

  constructor(
    readonly catalog: Catalog,
    private readonly files: readonly string[],
    private readonly store?: WarningStore,
  ) {
    this.words = new WordIndex(catalog.sources, files);
    this.surveys = new Surveys(catalog.sources);
    this.models = new Models(catalog.namespaces, catalog.registries.models);
  }

  get reach(): Reach {
    this.found ??= new Reach(this.catalog, this.files, this.surveys, this.store);
    return this.found;
  }

  get uniqueMembers(): UniqueMembers {
    this.unique ??= new UniqueMembers(this.catalog, this.reach);
    return this.unique;
  }
}

/** The answers about one file. The prefilter and the evaluator have trees of their own, so nodes go by their offsets. */
export class FileInference {
  readonly search: ProjectSearch;
  private readonly expressions = new Map<string, Answer>();
  private members: Map<string, Answer> | undefined;

  /** `bodies` are for a check of those alone. */
  constructor(
    readonly project: ProjectInference,
    private readonly path: string,
    private readonly bodies?: readonly Body[],
  ) {
    this.search = new ProjectSearch(project.words);
  }

  get consulted(): Consulted {
    return this.search.consulted;
  }

  /**
   * For the receiver of a member that may be deprecated, and for a class that is called through an inferred module.
   * All of these are worked out together, in source order, so that no answer depends on which was wanted first.
   */
  at(node: ParseNode): Answer | undefined {
    this.members ??= this.inferMembers();
    return this.members.size > 0 ? this.members.get(keyOf(node)) : undefined;
  }

  /** For any expression. It shares nothing with other questions, and so costs more. */
  of(node: ParseNode): Answer {
    return memo(this.expressions, keyOf(node), () => {
      const own = docstringAround(node) ? undefined : counterpartIn(this.project.catalog.sources.file(this.path), node);
      return own ? this.guarded(() => valuesOfExpression(this.newInference(), own)) : NO_ANSWER;
    });
  }

  /** What a member is if its name alone decides, where inference has seen nothing reach its receiver. */
  byNameAlone({ d: { leftExpr, member } }: MemberAccessNode): StagedDeprecation[] {
    const name = member.d.value;
    if (this.at(leftExpr)?.values.length !== 0) return [];
    const { uniqueMembers } = this.project;
    const deprecations = uniqueMembers.inLibraries(name);
    return deprecations.length === 0 || uniqueMembers.isTakenIn(this.search.filesSpelling(name), name)
      ? []
      : deprecations;
  }

  private inferMembers(): Map<string, Answer> {
    const answers = new Map<string, Answer>();
    let inference = this.newInference();
    const ask = (node: ParseNode, question: () => Answer): Answer => {
      const answer = this.guarded(question);
      if (answer === NO_ANSWER) inference = this.newInference();
      answers.set(keyOf(node), answer);
      return answer;
    };
    for (const node of this.candidateMembers()) {
      const { leftExpr, member } = node.d;
      const { values } = ask(leftExpr, () => receiversOf(inference, leftExpr, mangledAt(node, member.d.value)));
      if (callOf(node) && values.some(({ kind }) => kind === "module"))
        ask(node, () => valuesOfExpression(inference, node));
    }
    return answers;
  }

  candidateMembers(): MemberAccessNode[] {
    const { catalog, reach, surveys } = this.project;
    const file = catalog.sources.file(this.path);
    const loaded = surveys.of(this.path).loads.filter(({ name }) => catalog.sources.modules.resolve(name));
    const modules = new Set<string | undefined>(loaded.map(({ variable }) => variable));
    const members: MemberAccessNode[] = [];
    const suspected = new Map<string, Candidate[]>();
    const confirmed = new Map<string, Condition[]>();
    for (const { 0: whole, 1: name = "", index } of file.isStub ? [] : file.text.matchAll(MEMBER)) {
      if (this.bodies?.every(({ start, node }) => index < start || index >= endOf(node))) continue;
      const before =
        modules.size > 0 ? /(\w+)[\w.]*$/.exec(file.text.slice(Math.max(0, index - 60), index))?.[1] : undefined;
      const candidates = memo(suspected, name, () => reach.candidatesIn(this.path, name));
      if ((candidates.length === 0 || confirmed.get(name)?.length === 0) && !modules.has(before)) continue;
      const { parent } = readingFor(NOBODY, () => file.nodeAt(index + whole.length - 1));
      if (parent?.nodeType !== Kind.MemberAccess || endOf(parent) !== index + whole.length) continue;
      if (dottedPathOf(parent) && readingFor(NOBODY, () => catalog.namespaces.referentOf(parent))) continue;
      const conditions = memo(confirmed, name, () =>
        reach.isWorthConfirming(name) ? candidates.flatMap(this.conditionsOf) : [ALWAYS],
      );
      if (modules.has(before) || conditions.some((when) => mayHold(when, parent))) members.push(parent);
    }
    return members;
  }

  private readonly conditionsOf = (candidate: Candidate): Condition[] => {
    if (candidate.at && !candidate.home) this.search.noteRead(candidate.at[0]);
    return this.project.reach.deprecationsOf(candidate)?.map(({ when }) => when) ?? [ALWAYS];
  };

  private newInference(): Inference {
    return new Inference(this.project.catalog.namespaces, this.project.models, this.search);
  }

  /** A question that fails has no answer. That is no fault of the file. */
  private guarded(question: () => Answer): Answer {
    try {
      return readingFor(this.search.reader, question);
    } catch (error) {
      if (error instanceof InputError) throw error;
      if (!(error instanceof RangeError)) absorb(error, this.path);
      return NO_ANSWER;
    }
  }
}

/** By the way in which the use is written: `rows.sum()` meets no condition on `level`, nor `a.shape` one on setting it. */
function mayHold(when: Condition, node: MemberAccessNode): boolean {
  const operands = operandsAt(node, () => true);
  const given = (): Argument => ({ meets: () => undefined });
  const call = operands && {
    ...operands,
    positional: operands.positional.map(given),
    keywords: new Map([...operands.keywords.keys()].flatMap((name) => [name, "**"]).map((name) => [name, given()])),
  };
  const unknown = (): undefined => undefined;
  const holdsWith = (access: Access, position: number | null): boolean =>
    evaluate(when, {
      access,
      call: call ?? null,
      onInstance: unknown,
      selectsOverload: unknown,
      positionOf: () => position,
    }) !== false;
  if (call) return holdsWith("call", null) || holdsWith("call", 0);
  return !concernsCall(when) && accessesOf(node).some((access) => holdsWith(access, null));
}

function keyOf({ start, length }: ParseNode): string {
  return `${start} ${length}`;
}
