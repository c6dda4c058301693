import { isWhole, type StagedDeprecation } from "../catalog/staged.ts";
import { type Condition, concernsCall, leavesOf, type Parameter } from "../model/condition.ts";
import { LineMap } from "../model/line-map.ts";
import { type Argument, argumentFor, evaluate, type Truth, type Use, type ValueTest } from "../model/use.ts";
import { literalMeets } from "../python/syntax/literals.ts";
import { type ExpressionNode, endOf, Kind } from "../python/syntax/nodes.ts";
import { truthsFor } from "../python/types/argument-facts.ts";
import {
  type Operand,
  type Operands,
  type OverloadLocation,
  parameterNames,
  positionOf,
  type Selection,
  selectOverloads,
} from "../python/types/signatures.ts";
import { type Context, type Site, type Span, type Subject, spanOf } from "./context.ts";
import { inferredTruth, isInferable } from "./lookup/inferred-arguments.ts";
import { withoutFirst } from "./lookup/operands.ts";

interface Given extends Argument {
  operand: Operand;
}

/** Decides each deprecation of a subject at one use, and records those that hold or may hold. */
export function judge(context: Context, subject: Subject, site: Site): void {
  if (subject.deprecations.length === 0) return;
  const operands = site.operands && subject.takesSelf ? withoutFirst(site.operands) : site.operands;
  const call = new CallFacts(context, subject, site, operands);
  const verdicts = subject.deprecations.flatMap((deprecation) => {
    if (concernsCall(deprecation.when) && !operands) return [];
    const use = call.useFor(deprecation);
    // Each of several deprecated parameters gets a finding of its own.
    const parts =
      deprecation.when.kind === "or" && deprecation.origin.kind === "registry"
        ? deprecation.when.of
        : [deprecation.when];
    return parts
      .map((when) => ({ deprecation, when, use, truth: evaluate(when, use) }))
      .filter(({ truth }) => truth !== false);
  });
  const isWhollyDeprecated = verdicts.some(({ deprecation, truth }) => truth && isWhole(deprecation));
  for (const { deprecation, when, use, truth } of verdicts) {
    if (isWhollyDeprecated && !isWhole(deprecation) && deprecation.stage !== "removed") continue;
    const blamed = blame(when, use);
    const span = (blamed?.operand && argumentSpan(blamed.operand)) ?? site.span;
    const parameter = blamed && /^[^*]/.test(blamed.name) ? blamed.name : null;
    context.matches.push({ site, subject, span, deprecations: [deprecation], parameter, isCertain: truth === true });
  }
}

/** What is known of one call. Each fact is worked out when a condition first asks for it. */
class CallFacts {
  private selection: Selection | undefined;

  constructor(
    private readonly context: Context,
    private readonly subject: Subject,
    private readonly site: Site,
    private readonly operands: Operands | undefined,
  ) {}

  useFor(deprecation: StagedDeprecation): Use<Given> {
    const { operands, subject } = this;
    const given = (operand: Operand): Given => ({ operand, meets: (test) => this.meets(operand, test, deprecation) });
    const keywords = new Map([...(operands?.keywords ?? [])].map(([name, operand]) => [name, given(operand)]));
    if (leavesOf(deprecation.when).some((leaf) => leaf.kind === "argument" && leaf.parameter.name === "**")) {
      const declared = parameterNames(subject.signatures());
      const extra = [...keywords].find(([name]) => !declared.includes(name));
      if (extra) keywords.set("**", extra[1]);
    }
    return {
      access: this.site.access,
      call: operands ? { ...operands, positional: operands.positional.map(given), keywords } : null,
      onInstance: () => subject.onInstance ?? false,
      positionOf: (parameter) => positionOf(subject.signatures(), parameter),
      selectsOverload: (line) => this.selects(deprecation, line),
    };
  }

  /** Where a type is declared deprecated, one member of a union is enough. A test in a body may be there to sort them. */
  private meets(operand: Operand, test: ValueTest, { origin }: StagedDeprecation): Truth {
    const { inference, program } = this.context;
    const { node } = operand;
    // Code without annotations tells the evaluator little, and can keep it busy for long.
    if (node && this.subject.inferred && isInferable(test) && origin.kind !== "annotation")
      return literalMeets(node, test) ?? inferredTruth(inference, node, test);
    const truths = new Set(truthsFor(program, operand, test));
    if (truths.has(true) && origin.kind === "annotation") return true;
    const [truth] = truths;
    if (truths.size === 1 && truth !== undefined) return truth;
    return node && truths.has(undefined) ? inferredTruth(inference, node, test) : undefined;
  }

  private selects(deprecation: StagedDeprecation, line: number): Truth {
    const { context, operands, subject, site } = this;
    if (!operands) return false;
    this.selection ??= selectOverloads(context.program, subject.signatures(), operands, site.node as ExpressionNode);
    const { certain, possible } = this.selection;
    const lineOf = ({ file, offset }: OverloadLocation): number =>
      new LineMap(context.catalog.sources.untrackedText(file).slice(0, offset)).lineCount;
    const isThis = (place: OverloadLocation): boolean =>
      place.file === deprecation.origin.path && lineOf(place) === line;
    if (certain.some(isThis)) return true;
    const [first] = possible;
    if (!first || !possible.some(isThis)) return false;
    const isDeprecated = (place: OverloadLocation): boolean =>
      subject.deprecations.some(
        ({ when, origin }) => when.kind === "overload" && origin.path === place.file && when.line === lineOf(place),
      );
    return possible.every(isDeprecated) ? isThis(first) : undefined;
  }
}

/** The parameter that a condition is about at this use: one that is passed if there is one, else one that is missing. */
function blame(condition: Condition, use: Use<Given>): { name: string; operand?: Operand } | undefined {
  const suspects = suspectsIn(condition, use, true);
  const passed = suspects.map((parameter) => ({ name: parameter.name, operand: argumentFor(use, parameter)?.operand }));
  // A private parameter that was not passed is the library's own switch, as `_skip_warning` is.
  return passed.find(({ operand }) => operand) ?? passed.find(({ name }) => !name.startsWith("_"));
}

function suspectsIn(condition: Condition, use: Use<Given>, wanted: boolean): Parameter[] {
  switch (condition.kind) {
    case "not":
      return suspectsIn(condition.of, use, !wanted);
    case "and":
    case "or": {
      const parts = condition.of.map((part) => ({ part, truth: evaluate(part, use) }));
      const holding = [
        ...parts.filter(({ truth }) => truth === wanted),
        ...parts.filter(({ truth }) => truth === undefined),
      ];
      return holding.flatMap(({ part }) => suspectsIn(part, use, wanted));
    }
    case "argument":
      return [condition.parameter];
    case "other-keyword":
      return [...(use.call?.keywords.keys() ?? [])]
        .filter((name) => !condition.except.includes(name))
        .map((name) => ({ name, position: null }));
    default:
      return [];
  }
}

/** With its keyword or its key, where it has one. */
function argumentSpan({ node }: Operand): Span | undefined {
  const holder = node?.parent;
  if (holder?.nodeType === Kind.DictionaryKeyEntry) return spanOf(holder.d.keyExpr);
  if (holder?.nodeType === Kind.Argument && holder.d.name) return { start: holder.d.name.start, end: endOf(holder) };
  return node && spanOf(node);
}
