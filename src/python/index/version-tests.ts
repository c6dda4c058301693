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
  /** Called when a version goes into an operation that is not modelled, such as `re.findall(pattern, version)`. */
  lostVersion(): void;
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
    if (constant?.kind === "int" || constant?.kind === "float" || constant?.kind === "bool")
      return values.number(Number(constant.value));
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
      case Kind.Call: {
        const { leftExpr: callee, args } = node.d;
        const receiver = callee.nodeType === Kind.MemberAccess ? [callee.d.leftExpr] : [];
        return (
          this.call(node, variables) ?? this.unmodelled([...receiver, ...args.map(({ d }) => d.valueExpr)], variables)
        );
      }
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
        const operands = [node.d.leftExpr, node.d.rightExpr];
        if (arithmetic) return arithmetic(...operands.map(inner)) ?? this.unmodelled(operands, variables);
        // Before Python 3, `str is bytes`.
        if (operands.map(lastNameOf).sort().join() === "bytes,str" && operands.every(isBuiltin))
          return this.read(
            values.boolean([Operator.IsNot, Operator.NotEquals].some((each) => each === node.d.operator)),
          );
        const isLogical = node.d.operator === Operator.And || node.d.operator === Operator.Or;
        const truth = isLogical ? this.truth(node, variables) : compared(node.d.leftExpr, node, inner);
        // A comparison with something unknown has not looked at its left side.
        if (truth === undefined && !isLogical && this.assumptions) inner(node.d.leftExpr);
        return values.boolean(truth);
      }
      default:
        return undefined;
    }
  }

  private unmodelled(operands: ParseNode[], variables: Variables): undefined {
    for (const operand of this.assumptions ? operands : []) {
      const before = this.reads;
      const kind = this.value(operand, variables)?.kind;
      const isVersion = kind === "text" || kind === "sequence" || kind === "release";
      if (isVersion && this.reads > before) this.assumptions?.lostVersion();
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
    const attribute = values.attributeOf(this.value(node.d.leftExpr, variables), node.d.member.d.value);
    // That of a module which is loaded in some way that is not followed here.
    if (!attribute && node.d.member.d.value === "__version__") assumptions?.lostVersion();
    return attribute;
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

  /** Of a helper in which versions settle which `return` is reached. */
  private result(helper: FunctionNode, { d: { args } }: CallNode, variables: Variables): Known {
    const formals = formalsOf(helper);
    const { named, extraPositional } = bindArguments(formals, {
      positional: args.flatMap(({ d }) => (d.name ? [] : d.valueExpr)),
      keywords: new Map(args.flatMap(({ d }) => (d.name ? [[d.name.d.value, d.valueExpr]] : []))),
    });
    const parameters = new Map<ParseNode, () => Known>();
    const inner = (part: ParseNode | undefined): Known => part && this.value(part, variables);
    for (const { name, node, kind } of formals)
      parameters.set(node.d.name ?? node, () =>
        kind === "args" ? values.sequence(extraPositional.map(inner)) : inner(named.get(name) ?? node.d.defaultValue),
      );
    return this.returned(statementsOf(helper.d.suite), parameters);
  }

  private returned(statements: ParseNode[], variables: Variables): Known {
    const at = statements.findIndex(hasExit);
    const statement = statements[at];
    if (statement?.nodeType === Kind.Return) return statement.d.expr && this.value(statement.d.expr, variables);
    const truth = statement?.nodeType === Kind.If ? this.truth(statement.d.testExpr, variables) : undefined;
    if (statement?.nodeType !== Kind.If || truth === undefined) return undefined;
    const branch = truth ? statement.d.ifSuite : statement.d.elseSuite;
    const taken = branch?.nodeType === Kind.Suite ? statementsOf(branch) : branch ? [branch] : [];
    return this.returned([...taken, ...statements.slice(at + 1)], variables);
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

function hasExit(statement: ParseNode): boolean {
  let isFound = false;
  walkOwnCode(statement, ({ nodeType }) => {
    isFound ||= nodeType === Kind.Return || nodeType === Kind.Yield;
  });
  return isFound;
}

function isBuiltin(node: ParseNode): boolean {
  return node.nodeType === Kind.Name && bindersOf(node).length === 0;
}

function builtinAt(node: ParseNode | undefined): ((value: Known) => Known) | undefined {
  const operation = node && BUILTINS.get(lastNameOf(node));
  return node && operation && isBuiltin(node) ? operation : undefined;
}
