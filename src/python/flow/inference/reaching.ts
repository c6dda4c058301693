/**
 * Which assignments reach a point of a function, going backwards through its statements. Branches that the frame's
 * arguments rule out are passed over, and the tests on the way narrow what gets through.
 */
import { blocksOf } from "../../index/targets.ts";
import { endOf, type IfNode, Kind, Operator, type ParseNode, type SuiteNode } from "../../syntax/nodes.ts";
import { narrowed, truthOf } from "./conditions.ts";
import { completes, mayExit } from "./exits.ts";
import type { Inference } from "./inference.ts";
import { mentions } from "./project-search.ts";
import { type Frame, type Lazy, NOTHING, union, type Values } from "./values.ts";

/** A variable, or a chain of attributes such as `self.table`. */
export interface Reference {
  path: string;
  /** The targets that assign it in this function, module or class body. */
  targets: readonly ParseNode[];
  assigned(target: ParseNode): Values;
  /** What it holds before any of them has run. */
  initial: Lazy;
}

function contains(outer: ParseNode, { start }: ParseNode): boolean {
  return outer.start <= start && start < endOf(outer);
}

export class Reaching {
  constructor(
    private readonly inference: Inference,
    private readonly frame: Frame,
    private readonly reference: Reference,
  ) {}

  /** The values just before a statement runs, or where an expression is evaluated. */
  at(node: ParseNode): Values {
    const { parent } = node;
    switch (parent?.nodeType) {
      case Kind.Module:
      case Kind.Suite:
      case Kind.StatementList:
        return this.before(parent, (parent.d.statements as ParseNode[]).indexOf(node));
      case Kind.Function:
      case Kind.Class:
        return node === parent.d.suite ? this.reference.initial() : this.at(parent);
      case Kind.Lambda:
        return this.reference.initial();
      case Kind.If:
        return node === parent.d.testExpr ? this.at(parent) : this.past(parent.d.testExpr, node === parent.d.ifSuite);
      case Kind.Ternary:
        return node === parent.d.testExpr ? this.at(parent) : this.past(parent.d.testExpr, node === parent.d.ifExpr);
      case Kind.BinaryOperation: {
        const { operator, leftExpr } = parent.d;
        const isLogical = operator === Operator.And || operator === Operator.Or;
        return isLogical && node !== leftExpr ? this.past(leftExpr, operator === Operator.And) : this.at(parent);
      }
      case Kind.Comprehension: {
        const { forIfNodes } = parent.d;
        const index = (forIfNodes as ParseNode[]).indexOf(node);
        const previous = forIfNodes[(index < 0 ? forIfNodes.length : index) - 1];
        if (!previous) return this.at(parent);
        if (previous.nodeType === Kind.ComprehensionIf) return this.past(previous.d.testExpr, true);
        return this.assignedIn(previous.d.targetExpr) ?? this.at(previous);
      }
      default:
        return parent ? this.inClause(parent, node) : this.reference.initial();
    }
  }

  /** The values when a block has run to its end. */
  after(node: ParseNode): Values {
    return this.inference.once(this.frame, `${this.reference.path} ${node.id}`, () => this.findAfter(node));
  }

  private inClause(parent: ParseNode, node: ParseNode): Values {
    switch (parent.nodeType) {
      case Kind.While:
        if (node === parent.d.testExpr) return this.orAnyIn(parent);
        return this.past(parent.d.testExpr, node === parent.d.whileSuite);
      case Kind.For:
        if (node.nodeType !== Kind.Suite) return this.at(parent);
        return (node === parent.d.forSuite && this.assignedIn(parent.d.targetExpr)) || this.orAnyIn(parent);
      case Kind.With: {
        const earlier = parent.d.withItems.findLast((item) => item.start < node.start && this.isAssignedIn(item));
        return (earlier && this.assignedIn(earlier)) ?? this.at(parent);
      }
      case Kind.Try:
        if (node === parent.d.trySuite) return this.at(parent);
        if (node === parent.d.elseSuite) return this.after(parent.d.trySuite);
        return union(
          this.at(parent),
          this.assignedIn(node === parent.d.finallySuite ? parent : parent.d.trySuite) ?? [],
        );
      case Kind.Except:
        return (parent.d.name && this.assignedIn(parent.d.name)) ?? this.at(parent);
      case Kind.Case:
        return this.assignedIn(parent.d.pattern) ?? this.at(parent);
      default:
        return this.at(parent);
    }
  }

  /** Before the statement at an index of a block. */
  private before(block: ParseNode & { d: { statements: ParseNode[] } }, index: number): Values {
    for (let at = index - 1; at >= 0; at--) {
      const statement = block.d.statements[at] as ParseNode;
      if (this.isAssignedIn(statement) || this.mayNarrow(statement)) return this.after(statement);
    }
    return this.at(block);
  }

  private findAfter(node: ParseNode): Values {
    const { inference, frame } = this;
    switch (node.nodeType) {
      case Kind.Module:
      case Kind.StatementList:
        return this.before(node, node.d.statements.length);
      case Kind.Suite:
        return completes(inference, node, frame) ? this.before(node, node.d.statements.length) : NOTHING;
      case Kind.If:
        return inference.each(this.branchesOf(node), (branch) =>
          branch ? this.after(branch) : this.past(node.d.testExpr, false),
        );
      case Kind.Assert:
        return this.past(node.d.testExpr, true);
      case Kind.With:
        return this.after(node.d.suite);
      case Kind.Try: {
        const { trySuite, elseSuite, exceptClauses, finallySuite } = node.d;
        if (finallySuite && this.isAssignedIn(finallySuite)) return this.after(finallySuite);
        const ends = [elseSuite ?? trySuite, ...exceptClauses.map(({ d }) => d.exceptSuite)];
        return inference.each(ends, (suite) => this.after(suite));
      }
      default:
        return blocksOf(node).length > 0 ? this.orAnyIn(node) : (this.assignedIn(node) ?? this.at(node));
    }
  }

  /** `undefined` is the way past an `if` without an `else`. */
  private branchesOf({ d }: IfNode): (SuiteNode | IfNode | undefined)[] {
    const truth = truthOf(this.inference, d.testExpr, this.frame);
    return truth === undefined ? [d.elseSuite, d.ifSuite] : [truth ? d.ifSuite : d.elseSuite];
  }

  /** The values once a test has come out one way. */
  private past(test: ParseNode, outcome: boolean): Values {
    const { inference, frame, reference } = this;
    const values = this.assignedIn(test) ?? this.at(test);
    return narrowed(inference, { path: reference.path, values }, test, outcome, frame);
  }

  /** `assert test`, and `if test: return`. */
  private mayNarrow(statement: ParseNode): boolean {
    if (statement.nodeType === Kind.StatementList) return statement.d.statements.some((each) => this.mayNarrow(each));
    if (statement.nodeType !== Kind.If && statement.nodeType !== Kind.Assert) return false;
    const orElse = statement.nodeType === Kind.If ? statement.d.elseSuite : undefined;
    const isTested = mentions(statement.d.testExpr, this.reference.path);
    return (isTested && mayExit(statement)) || (orElse?.nodeType === Kind.If && this.mayNarrow(orElse));
  }

  private orAnyIn(statement: ParseNode): Values {
    return union(this.at(statement), this.assignedIn(statement) ?? NOTHING);
  }

  private isAssignedIn(node: ParseNode): boolean {
    return this.reference.targets.some((target) => contains(node, target));
  }

  private assignedIn(node: ParseNode): Values | undefined {
    const targets = this.reference.targets.filter((target) => contains(node, target));
    return targets.length > 0 ? this.inference.each(targets, this.reference.assigned) : undefined;
  }
}
