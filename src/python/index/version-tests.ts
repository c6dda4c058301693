/**
 * Decides the tests that depend on versions alone, however they are spelled and whatever they are called. By itself it
 * knows the version of Python. The checker adds those of libraries, through `Assumptions`.
 */
import type { Truth } from "../../model/use.ts";
import { constantOf } from "../syntax/literals.ts";
import {
  ArgumentKind,
  type CallNode,
  type ComprehensionNode,
  type FunctionNode,
  Kind,
  lastNameOf,
  Operator,
  type ParseNode,
  statementsOf,
} from "../syntax/nodes.ts";
import { constantSourceOf } from "./constants.ts";
import { bindersOf, walkOwnCode } from "./scopes.ts";
import { bindArguments, formalsOf } from "./signatures.ts";
import type { Sources } from "./sources.ts";
import { BUILTINS, METHODS, pythonValue } from "./version-builtins.ts";
import { ARITHMETIC, compared, formatted, indexed } from "./version-operators.ts";
import * as values from "./version-values.ts";
import { combined, type Known, negated } from "./version-values.ts";

/** With these, the evaluator also follows calls of helper functions, which would cost the index too much. */
export interface Assumptions {
  /** `X.Y`. */
  python: string;
  /** The value of an expression that tells what is installed, such as `lib.__version__` or `hasattr(lib, "new")`. */
  factAt(node: ParseNode, evaluate: (node: ParseNode) => Known): Known;
  /** What a call makes of a text, as `Version("2.0")` and `SpecifierSet(">=2")` do. */
  parsedBy(call: CallNode): "version" | "specifier" | undefined;
  /** The expression that a variable or an attribute holds, where scopes alone do not settle it. */
  assignedValueAt(node: ParseNode): ParseNode | undefined;
  /** Whether a statement can run. It settles a name that several branches bind. */
  canRun(node: ParseNode): boolean;
}

/** The parameters and loop variables in force, by the name node that binds each. */
type Variables = ReadonlyMap<ParseNode, () => Known>;

const NO_VARIABLES: Variables = new Map();
const MAX_STEPS = 600;

export function versionTruth(sources: Sources, test: ParseNode, assumptions?: Assumptions): Truth {
  return new Evaluation(sources, assumptions).truth(test, NO_VARIABLES);
}

class Evaluation {
  private steps = 0;
  /** How often a version was read. `DEBUG = False` reads none, and `if DEBUG` stays undecided. */
  private reads = 0;

  constructor(
    private readonly sources: Sources,
    private readonly assumptions: Assumptions | undefined,
  ) {}

  truth(test: ParseNode, variables: Variables): Truth {
    if (++this.steps > MAX_STEPS) return undefined;
    if (test.nodeType === Kind.UnaryOperation && test.d.operator === Operator.Not)
      return negated(this.truth(test.d.expr, variables));
    const operator = test.nodeType === Kind.BinaryOperation ? test.d.operator : undefined;
    if (test.nodeType === Kind.BinaryOperation && (operator === Operator.And || operator === Operator.Or)) {
      const sides = [test.d.leftExpr, test.d.rightExpr].map((side) => this.truth(side, variables));
      return combined(sides, operator === Operator.Or);
    }
    const before = this.reads;
    const truth = values.truthOf(this.value(test, variables));
    return this.reads > before ? truth : undefined;
  }

  private value(node: ParseNode, variables: Variables): Known {
    if (++this.steps > MAX_STEPS) return undefined;
    const inner = (part: ParseNode): Known => this.value(part, variables);
    const constant = constantOf(node);
    if (constant?.kind === "none") return { kind: "none" };
    if (constant?.kind === "str") return values.text(constant.value);
    if (constant?.kind === "int" || constant?.kind === "bool") return values.number(Number(constant.value));
    const fact = this.assumptions?.factAt(node, inner);
    if (fact) return this.read(fact);
    switch (node.nodeType) {
      case Kind.Name:
      case Kind.MemberAccess:
        return this.variable(node, variables);
      case Kind.Tuple:
      case Kind.List:
      case Kind.Set: {
        const [first] = node.d.items;
        if (first?.nodeType === Kind.Comprehension) return inner(first);
        const isPlain = node.d.items.length < 20 && node.d.items.every(({ nodeType }) => nodeType !== Kind.Unpack);
        return isPlain ? values.sequence(node.d.items.map(inner)) : undefined;
      }
      case Kind.Index:
        return indexed(node, inner);
      case Kind.Call:
        return this.call(node, variables);
      case Kind.Comprehension:
        return this.comprehension(node, variables);
      case Kind.AssignmentExpression:
        return inner(node.d.rightExpr);
      case Kind.StringList:
        return formatted(node, inner);
      case Kind.Ternary: {
        const truth = this.truth(node.d.testExpr, variables);
        return truth === undefined ? undefined : inner(truth ? node.d.ifExpr : node.d.elseExpr);
      }
      case Kind.UnaryOperation:
        return node.d.operator === Operator.Not ? values.boolean(this.truth(node, variables)) : undefined;
      case Kind.BinaryOperation: {
        const arithmetic = ARITHMETIC.get(node.d.operator);
        if (arithmetic) return arithmetic(inner(node.d.leftExpr), inner(node.d.rightExpr));
        const isLogical = node.d.operator === Operator.And || node.d.operator === Operator.Or;
        return values.boolean(isLogical ? this.truth(node, variables) : compared(node.d.leftExpr, node, inner));
      }
      default:
        return undefined;
    }
  }

  private read(value: Known): Known {
    if (value) this.reads++;
    return value;
  }

  private python(name: string): Known {
    return this.read(pythonValue(name, this.assumptions?.python ?? this.sources.pythonVersion));
  }

  private variable(node: ParseNode, variables: Variables): Known {
    const [binder, other] = variables.size > 0 && node.nodeType === Kind.Name ? bindersOf(node) : [];
    const given = binder && !other ? variables.get(binder) : undefined;
    if (given) return given();
    const { assumptions } = this;
    // Where a version picks one of several assignments, the name tells that version.
    const canRun = (each: ParseNode): boolean => {
      const runs = assumptions?.canRun(each) ?? true;
      if (!runs) this.reads++;
      return runs;
    };
    const source = constantSourceOf(this.sources, node, assumptions && canRun);
    if (source?.kind === "assigned") {
      const whole = this.value(source.value, variables);
      return source.path.reduce((value, at) => (at === "rest" ? undefined : values.itemOf(value, at)), whole);
    }
    const assigned = source ? undefined : assumptions?.assignedValueAt(node);
    if (assigned) return this.value(assigned, variables);
    const own = source?.kind === "stdlib" ? this.python(source.name) : undefined;
    if (own || node.nodeType !== Kind.MemberAccess) return own ?? (source && { kind: "object" });
    return values.attributeOf(this.value(node.d.leftExpr, variables), node.d.member.d.value);
  }

  private call(node: CallNode, variables: Variables): Known {
    const { leftExpr: callee, args } = node.d;
    const name = lastNameOf(callee);
    const inner = (part: ParseNode | undefined): Known => part && this.value(part, variables);
    const given = args.map(({ d }) => d.valueExpr);
    if (args.some(({ d }) => d.argCategory !== ArgumentKind.Simple)) return undefined;
    const method = callee.nodeType === Kind.MemberAccess && METHODS.get(name);
    if (callee.nodeType === Kind.MemberAccess && method) {
      const all = [callee.d.leftExpr, ...given].map(inner);
      return all.includes(undefined) ? undefined : method(...all);
    }
    const builtin = builtinAt(callee);
    if (builtin) return given.length === 1 ? builtin(inner(given[0])) : undefined;
    const mapped = name === "map" && given.length === 2 ? builtinAt(given[0]) : undefined;
    const list = mapped && values.asSequence(inner(given[1]));
    if (mapped) return list && { ...list, items: list.items.map((item) => mapped(item)) };
    const parsed = this.assumptions?.parsedBy(node);
    const range = parsed === "specifier" ? values.exactText(inner(given[0])) : undefined;
    if (range) return { kind: "specifier", range };
    if (parsed === "version") {
      // `Version("2.0")`, or `Version("twisted", 24, 10, 0)`.
      const numbers = given.map(inner).filter((each) => each?.kind === "number");
      return values.releaseOf(numbers.length > 1 ? values.sequence(numbers) : inner(given[0]));
    }
    const source =
      this.assumptions || name.includes("python_version") ? constantSourceOf(this.sources, callee) : undefined;
    if (source?.kind === "stdlib") return this.python(`${source.name}()`);
    return source?.kind === "function" && this.assumptions ? this.result(source.node, node, variables) : undefined;
  }

  /** Of a helper whose one `return` is its last statement. */
  private result(helper: FunctionNode, { d: { args } }: CallNode, variables: Variables): Known {
    const last = statementsOf(helper.d.suite).at(-1);
    let exits = 0;
    walkOwnCode(helper.d.suite, ({ nodeType }) => {
      exits += Number(nodeType === Kind.Return || nodeType === Kind.Yield);
    });
    if (last?.nodeType !== Kind.Return || !last.d.expr || exits > 1) return undefined;
    const formals = formalsOf(helper);
    const { named } = bindArguments(formals, {
      positional: args.flatMap(({ d }) => (d.name ? [] : d.valueExpr)),
      keywords: new Map(args.flatMap(({ d }) => (d.name ? [[d.name.d.value, d.valueExpr]] : []))),
    });
    const parameters = new Map<ParseNode, () => Known>();
    for (const { name, node } of formals) {
      const argument = named.get(name) ?? node.d.defaultValue;
      if (argument && node.d.name) parameters.set(node.d.name, () => this.value(argument, variables));
    }
    return this.value(last.d.expr, parameters);
  }

  /** `(int(part) for part in parts if part.isdigit())`. */
  private comprehension({ d: { expr, forIfNodes } }: ComprehensionNode, variables: Variables): Known {
    const [loop, filter, more] = forIfNodes;
    if (loop?.nodeType !== Kind.ComprehensionFor || filter?.nodeType === Kind.ComprehensionFor || more)
      return undefined;
    const list = values.asSequence(this.value(loop.d.iterableExpr, variables));
    const items: Known[] = [];
    for (const item of list?.items ?? []) {
      const inLoop = new Map(variables).set(loop.d.targetExpr, () => item);
      const isKept = !filter || values.truthOf(this.value(filter.d.testExpr, inLoop));
      if (isKept === undefined) return values.sequence(items, true);
      if (isKept) items.push(this.value(expr, inLoop));
    }
    return list && values.sequence(items, list.isOpen);
  }
}

function builtinAt(node: ParseNode | undefined): ((value: Known) => Known) | undefined {
  const operation = node?.nodeType === Kind.Name ? BUILTINS.get(node.d.value) : undefined;
  return node?.nodeType === Kind.Name && operation && bindersOf(node).length === 0 ? operation : undefined;
}
