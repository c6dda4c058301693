/** Every way in which Python binds a name: where the targets are, and what each target is given. */
import { mangledAt } from "../syntax/mangling.ts";
import {
  type AugmentedAssignmentNode,
  type ClassNode,
  type ExpressionNode,
  type FunctionNode,
  Kind,
  moduleNameOf,
  type NameNode,
  type ParameterNode,
  type ParseNode,
  type TypeAliasNode,
  type TypeParameterNode,
  walk,
} from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";

/** `import a.b` binds `a` to the module `a`. A `name` of `*` is a star import. */
export interface Import {
  module: string;
  name: string | null;
}

/** The way into a value that is unpacked. In `a, *b, c = value`, `a` has `[0]`, `b` `["rest"]` and `c` `[-1]`. */
export type UnpackPath = (number | "rest")[];

/** What gives a target its value. */
export type Declaration =
  | { kind: "import"; import: Import }
  | { kind: "function"; node: FunctionNode }
  | { kind: "class"; node: ClassNode }
  | { kind: "parameter"; node: ParameterNode }
  | { kind: "type-parameter"; node: TypeParameterNode }
  | { kind: "type-alias"; node: TypeAliasNode }
  /** `x = value`, `x: annotation` or `x := value`. A type comment counts as an annotation. */
  | { kind: "assignment"; value?: ExpressionNode; annotation?: ExpressionNode; path: UnpackPath }
  | { kind: "augmented"; node: AugmentedAssignmentNode }
  /** `for x in value`, `with value as x`, `except value as x`. */
  | { kind: "for" | "with" | "except"; value: ExpressionNode; path: UnpackPath }
  | { kind: "pattern" | "deleted" };

type Visit = (target: ParseNode) => void;

const WALRUS = /:=/g;

/**
 * Visits what a scope's own code binds: names, attributes and items. It also visits the statements that bear on
 * names without being targets: star imports, `global` and `nonlocal`.
 */
export function forEachTarget(owner: ParseNode, visit: Visit): void {
  switch (owner.nodeType) {
    case Kind.Function:
    case Kind.Lambda:
    case Kind.TypeParameterList:
      for (const { d } of owner.d.params) if (d.name) visit(d.name);
      break;
    case Kind.Comprehension:
      for (const each of owner.d.forIfNodes)
        if (each.nodeType === Kind.ComprehensionFor) unpack(each.d.targetExpr, visit);
      return;
  }
  if (owner.nodeType === Kind.TypeParameterList) return;
  const isDefinition = owner.nodeType === Kind.Function || owner.nodeType === Kind.Class;
  const body = isDefinition ? owner.d.suite : owner.nodeType === Kind.Lambda ? owner.d.expr : owner;
  visitStatement(body, visit);
  if (!sourceFileOf(owner).untrackedMentions(WALRUS, body)) return;
  walk(body, (node) => {
    if (node.nodeType === Kind.AssignmentExpression) visit(node.d.name);
    return node.nodeType !== Kind.Lambda && !(node.nodeType === Kind.Suite && node !== body && isDefinitionBody(node));
  });
}

function isDefinitionBody({ parent }: ParseNode): boolean {
  return parent?.nodeType === Kind.Function || parent?.nodeType === Kind.Class;
}

function visitStatement(node: ParseNode | undefined, visit: Visit): void {
  switch (node?.nodeType) {
    case Kind.Module:
    case Kind.Suite:
    case Kind.StatementList:
      for (const statement of node.d.statements) visitStatement(statement, visit);
      break;
    case Kind.Assignment:
      unpack(node.d.leftExpr, visit);
      // `a = b = 1` is `a = (b = 1)`.
      visitStatement(node.d.rightExpr, visit);
      break;
    case Kind.AugmentedAssignment:
      unpack(node.d.leftExpr, visit);
      break;
    case Kind.TypeAnnotation:
      unpack(node, visit);
      break;
    case Kind.Function:
    case Kind.Class:
    case Kind.TypeAlias:
      visit(node.d.name);
      break;
    case Kind.Import:
      for (const { d } of node.d.list) unpack(d.alias ?? d.module.d.nameParts[0], visit);
      break;
    case Kind.ImportFrom:
      if (node.d.isWildcardImport) visit(node);
      for (const { d } of node.d.imports) visit(d.alias ?? d.name);
      break;
    case Kind.Global:
    case Kind.Nonlocal:
      visit(node);
      break;
    case Kind.Del:
      for (const target of node.d.targets) unpack(target, visit);
      break;
    default:
      if (node) visitClauses(node, visit);
  }
}

function visitClauses(node: ParseNode, visit: Visit): void {
  if (node.nodeType === Kind.For) unpack(node.d.targetExpr, visit);
  else if (node.nodeType === Kind.With) for (const { d } of node.d.withItems) unpack(d.target, visit);
  else if (node.nodeType === Kind.Except) unpack(node.d.name, visit);
  else if (node.nodeType === Kind.Case) {
    walk(node.d.pattern, (part) => {
      const isCapture = part.nodeType === Kind.PatternCapture && !part.d.isWildcard;
      if (isCapture || part.nodeType === Kind.PatternAs || part.nodeType === Kind.PatternMappingExpandEntry)
        unpack(part.d.target, visit);
    });
  }
  for (const block of blocksOf(node)) visitStatement(block, visit);
}

/** The suites and clauses of a compound statement that is no definition. */
export function blocksOf(node: ParseNode): (ParseNode | undefined)[] {
  switch (node.nodeType) {
    case Kind.If:
      return [node.d.ifSuite, node.d.elseSuite];
    case Kind.While:
      return [node.d.whileSuite, node.d.elseSuite];
    case Kind.For:
      return [node.d.forSuite, node.d.elseSuite];
    case Kind.Try:
      return [node.d.trySuite, ...node.d.exceptClauses, node.d.elseSuite, node.d.finallySuite];
    case Kind.Except:
      return [node.d.exceptSuite];
    case Kind.With:
    case Kind.Case:
      return [node.d.suite];
    case Kind.Match:
      return node.d.cases;
    default:
      return [];
  }
}

function unpack(target: ParseNode | undefined, visit: Visit): void {
  if (target?.nodeType === Kind.Tuple || target?.nodeType === Kind.List)
    for (const item of target.d.items) unpack(item, visit);
  else if (target?.nodeType === Kind.Unpack) unpack(target.d.expr, visit);
  else if (target?.nodeType === Kind.TypeAnnotation) unpack(target.d.valueExpr, visit);
  else if (target) visit(target);
}

/** For a target that `forEachTarget` visits. */
export function declarationOf(target: ParseNode): Declaration {
  const path: UnpackPath = [];
  let annotation: ExpressionNode | undefined;
  for (let inner = target, outer = target.parent; outer; inner = outer, outer = outer.parent) {
    switch (outer.nodeType) {
      case Kind.Unpack:
        break;
      case Kind.Tuple:
      case Kind.List:
        path.unshift(indexIn(outer.d.items, inner));
        break;
      case Kind.TypeAnnotation:
        annotation = outer.d.annotation;
        break;
      case Kind.Assignment: {
        let value = outer.d.rightExpr;
        while (value.nodeType === Kind.Assignment) value = value.d.rightExpr;
        annotation ??= outer.d.annotationComment ?? outer.d.chainedAnnotationComment;
        return { kind: "assignment", value, annotation, path };
      }
      case Kind.AssignmentExpression:
        return { kind: "assignment", value: outer.d.rightExpr, path };
      case Kind.StatementList:
        return { kind: "assignment", annotation, path };
      case Kind.For:
      case Kind.ComprehensionFor:
        return { kind: "for", value: outer.d.iterableExpr, path };
      case Kind.WithItem:
        return { kind: "with", value: outer.d.expr, path };
      default:
        return declaredBy(outer, inner);
    }
  }
  return { kind: "pattern" };
}

function indexIn(items: ParseNode[], item: ParseNode): UnpackPath[number] {
  const index = items.indexOf(item);
  const star = items.findIndex(({ nodeType }) => nodeType === Kind.Unpack);
  return index === star ? "rest" : star >= 0 && index > star ? index - items.length : index;
}

function declaredBy(node: ParseNode, target: ParseNode): Declaration {
  switch (node.nodeType) {
    case Kind.Function:
      return { kind: "function", node };
    case Kind.Class:
      return { kind: "class", node };
    case Kind.Parameter:
      return { kind: "parameter", node };
    case Kind.TypeParameter:
      return { kind: "type-parameter", node };
    case Kind.TypeAlias:
      return { kind: "type-alias", node };
    case Kind.AugmentedAssignment:
      return { kind: "augmented", node };
    case Kind.Except:
      return node.d.typeExpr ? { kind: "except", value: node.d.typeExpr, path: [] } : { kind: "pattern" };
    case Kind.Del:
      return { kind: "deleted" };
    case Kind.ModuleName:
      return { kind: "import", import: { module: mangledAt(node, (target as NameNode).d.value), name: null } };
    case Kind.ImportAs:
      return { kind: "import", import: { module: mangledAt(node, moduleNameOf(node.d.module)), name: null } };
    case Kind.ImportFromAs: {
      const module = node.parent?.nodeType === Kind.ImportFrom ? moduleNameOf(node.parent.d.module) : "";
      return {
        kind: "import",
        import: { module: mangledAt(node, module), name: mangledAt(node, node.d.name.d.value) },
      };
    }
    default:
      return { kind: "pattern" };
  }
}

/** The whole value that a target is assigned, as in `target = value` and not `target, other = value`. */
export function assignedValueOf(target: ParseNode): ExpressionNode | undefined {
  const declaration = declarationOf(target);
  return declaration.kind === "assignment" && declaration.path.length === 0 ? declaration.value : undefined;
}
