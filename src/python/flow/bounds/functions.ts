/** The bounds of a function's result and of its parameters. */
import type { Module } from "../../index/modules.ts";
import { hasInferredResult, resultsOf } from "../../index/results.ts";
import { scopeOf, scopeOwnedBy } from "../../index/scopes.ts";
import { positionIn, receiverOf, signatureOf } from "../../index/signatures.ts";
import {
  decoratorNames,
  type FunctionNode,
  Kind,
  lastNameOf,
  ParameterKind,
  type ParameterNode,
  type ParseNode,
  walk,
} from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import type { FlowNode } from "../graph.ts";
import { decoratedBound } from "./expressions.ts";
import type { TypeBounds } from "./type-bounds.ts";
import { type Bound, contentsOf, flattened, GENERIC, ONLY_PLAIN, UNKNOWN, union, unionOf } from "./values.ts";

/** The evaluator leaves a function's type alone under these. */
const CHANGES_NOTHING = /^(?:overload|staticmethod|classmethod|abstractmethod|override|final|deprecated|wraps)$/;
const PROPERTY = /^(?:cached_|abstract)?property$/;

/** The definitions of one name in one scope, such as its overloads. */
export class FunctionSymbol {
  readonly itself: Bound = [{ stamp: 0, held: undefined, kind: "function", of: this }];
  readonly module: Module;
  /** Dotted within the module, after mangling. */
  readonly path: string;
  readonly isMethod: boolean;
  private readonly results: FlowNode<Bound>;
  private readonly allParameters: FlowNode<Bound>;
  private isGivenClasses: boolean | undefined;

  constructor(
    private readonly bounds: TypeBounds,
    readonly nodes: FunctionNode[],
  ) {
    const first = nodes[0] as FunctionNode;
    const scope = scopeOf(first);
    const name = scope.mangled(first.d.name.d.value);
    this.module = bounds.namespaces.sources.modules.ofFile(sourceFileOf(first).path);
    this.path = scope.path ? `${scope.path}.${name}` : name;
    this.isMethod = scope.owner.nodeType === Kind.Class;
    this.results = bounds.graph.node(() => unionOf(nodes, (node) => resultBound(bounds, node)));
    this.allParameters = bounds.graph.node(() => flattened(this.declared(() => true)));
  }

  get qualifiedName(): string {
    return `${this.module.name}.${this.path}`;
  }

  result(): Bound {
    return this.results.read();
  }

  /** What its name is bound to. */
  decorated(): Bound {
    return unionOf(this.nodes, (node) => {
      const names = decoratorNames(node);
      if (names.includes("setter") || names.includes("deleter")) return UNKNOWN;
      if (names.some((name) => PROPERTY.test(name))) return this.result();
      const decorators = node.d.decorators.filter((_, index) => !CHANGES_NOTHING.test(names[index] ?? ""));
      if (decorators.length === 0) return this.itself;
      // Any decorator of a method may make a property of it.
      return union(decoratedBound(this.bounds, decorators, this.itself), this.isMethod ? this.result() : UNKNOWN);
    });
  }

  /** What it narrows its argument to, if it is a type guard. */
  guarded(): Bound {
    const isGuard = (node: FunctionNode): boolean => {
      const declared = declaredResultOf(node);
      const form = declared?.nodeType === Kind.Index ? lastNameOf(declared.d.leftExpr) : "";
      return form === "TypeGuard" || form === "TypeIs" || declared?.nodeType === Kind.StringList;
    };
    return this.nodes.some(isGuard) ? this.result() : UNKNOWN;
  }

  /** The declared types of all its parameters. */
  parameters(): Bound {
    return this.allParameters.read();
  }

  declared(isWanted: (parameter: ParameterNode) => boolean): Bound {
    return unionOf(this.nodes, ({ d }) =>
      unionOf(d.params.filter(isWanted), (parameter) => this.bounds.ofAnnotation(annotationOf(parameter))),
    );
  }

  /** The positions of a parameter in the definitions that have it, without `self`. */
  positionsOf(name: string): (number | null)[] {
    const signatures = this.nodes.map((node) => signatureOf(node));
    return signatures.flatMap((formals) =>
      formals.some((each) => each.name === name) ? [positionIn(formals, name)] : [],
    );
  }

  /** As `def view(cls: type[T]) -> T` does: given a class, it gives an instance and not the class. */
  takesClasses(): boolean {
    const isSo = ({ d }: FunctionNode): boolean =>
      d.params.some((each) => mentionsClassType(each.d.annotation)) && !mentionsClassType(d.returnAnnotation);
    this.isGivenClasses ??= this.nodes.some(isSo);
    return this.isGivenClasses;
  }

  isUnannotated(): boolean {
    return this.nodes.some((node) => !sourceFileOf(node).isStub && !node.d.params.some(annotationOf));
  }
}

function mentionsClassType(annotation: ParseNode | undefined): boolean {
  let isMentioned = false;
  if (annotation)
    walk(annotation, (node) => {
      isMentioned ||= node.nodeType === Kind.Index && /^[tT]ype$/.test(lastNameOf(node.d.leftExpr));
    });
  return isMentioned;
}

function declaredResultOf({ d }: FunctionNode): ParseNode | undefined {
  return d.returnAnnotation ?? d.funcAnnotationComment?.d.returnAnnotation;
}

/** A type comment for the whole signature may leave out `self`, so it is counted from the end. */
function annotationOf(parameter: ParameterNode): ParseNode | undefined {
  const { d, parent } = parameter;
  if (d.annotation || d.annotationComment || parent?.nodeType !== Kind.Function)
    return d.annotation ?? d.annotationComment;
  const comments = parent.d.funcAnnotationComment?.d.paramAnnotations ?? [];
  return comments[parent.d.params.indexOf(parameter) - parent.d.params.length + comments.length];
}

/** What the function around a node is declared to return. */
export function declaredResultAround(bounds: TypeBounds, node: ParseNode): Bound {
  const { owner } = scopeOf(node);
  return owner.nodeType === Kind.Function ? bounds.ofAnnotation(declaredResultOf(owner)) : UNKNOWN;
}

export function resultBound(bounds: TypeBounds, node: FunctionNode): Bound {
  const declared = declaredResultOf(node);
  if (declared) return union(bounds.ofAnnotation(declared), node.d.isAsync ? ONLY_PLAIN : UNKNOWN);
  bounds.learnFrom(node);
  if (!hasInferredResult(node)) return UNKNOWN;
  const results = unionOf(resultsOf(node), (each) => {
    const given = each.d.expr ? bounds.of(each.d.expr) : UNKNOWN;
    return each.nodeType === Kind.Return ? given : contentsOf(given);
  });
  // It may also return `None`, or be a generator.
  return union(ONLY_PLAIN, results);
}

/** Without an annotation, a parameter has the type of its default, or that which the overridden method gives it. */
export function parameterBound(bounds: TypeBounds, parameter: ParameterNode): Bound {
  const { parent: owner, d } = parameter;
  const packed = d.category === ParameterKind.Simple ? UNKNOWN : ONLY_PLAIN;
  const annotation = annotationOf(parameter);
  if (annotation) return union(packed, bounds.ofAnnotation(annotation));
  const own = union(packed, d.defaultValue ? bounds.of(d.defaultValue) : UNKNOWN);
  if (owner?.nodeType !== Kind.Function) return owner ? union(own, bounds.expected(owner)) : own;
  const around = scopeOf(owner).owner;
  if (around.nodeType !== Kind.Class) return own;
  const cls = bounds.classOf(around);
  const receiver = owner.d.params[0] === parameter && packed === UNKNOWN ? receiverOf(owner) : "none";
  if (receiver !== "none") return cls.receiver(receiver === "class");
  const name = scopeOwnedBy(around).mangled(owner.d.name.d.value);
  const overridden = cls.parents().flatMap((parent) => parent.members.functions(name));
  const inherited = unionOf(overridden, (method) =>
    method.declared((each) => each.d.name?.d.value === d.name?.d.value),
  );
  // A class whose constructor has no annotations is generic in its arguments.
  return union(union(own, inherited), name === "__init__" && !d.defaultValue ? [GENERIC] : UNKNOWN);
}
