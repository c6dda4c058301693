import { mangled } from "../syntax/mangling.ts";
import { childrenOf, Kind, type ModuleNode, type NameNode, type ParseNode, walk } from "../syntax/nodes.ts";

interface Mangling {
  className: string;
  /** The parameters in scope that have private names, by their mangled spelling. */
  parameters: ReadonlyMap<string, string>;
}

/** The name as it is written, whatever mangling has made of it. */
export function spellingOf(node: NameNode): string {
  return node.d.token.value;
}

/**
 * Renames private names as CPython's compiler does. It runs before binding, so every look-up sees the real names.
 * A `__x` parameter keeps its spelling, in the body too, because that is what makes it positional-only.
 */
export function mangleTree(tree: ModuleNode, annotationsAreEvaluated: boolean): void {
  const pending: [ParseNode, Mangling][] = [[tree, { className: "", parameters: new Map() }]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, mangling] = next;
    if (node.nodeType === Kind.Name) rename(node, mangling);
    else if (node.nodeType === Kind.Assignment) renameSlots(node.d.leftExpr, node.d.rightExpr, mangling);
    for (const child of childrenOf(node)) {
      if (!isLeftAlone(node, child, annotationsAreEvaluated)) pending.push([child, manglingOf(node, child, mangling)]);
    }
  }
}

function rename(node: NameNode, mangling: Mangling): void {
  const name = mangled(mangling.className, node.d.value);
  const isAttribute = node.parent?.nodeType === Kind.MemberAccess && node.parent.d.member === node;
  node.d.value = (!isAttribute && mangling.parameters.get(name)) || name;
}

function renameSlots(target: ParseNode, value: ParseNode, { className }: Mangling): void {
  const name = target.nodeType === Kind.TypeAnnotation ? target.d.valueExpr : target;
  if (name.nodeType !== Kind.Name || name.d.value !== "__slots__") return;
  walk(value, (node) => {
    if (node.nodeType === Kind.String) node.d.value = mangled(className, node.d.value);
  });
}

function isLeftAlone(parent: ParseNode, child: ParseNode, annotationsAreEvaluated: boolean): boolean {
  switch (parent.nodeType) {
    case Kind.Argument:
    case Kind.PatternClassArgument:
      return child === parent.d.name;
    case Kind.ModuleName:
      return parent.d.nameParts.length > 1;
    case Kind.StringList:
      return child.nodeType !== Kind.FormatString;
    case Kind.Assignment:
      return child === parent.d.annotationComment;
    case Kind.Parameter:
      return child !== parent.d.defaultValue && !(child === parent.d.annotation && annotationsAreEvaluated);
    case Kind.TypeAnnotation:
      return child === parent.d.annotation && !annotationsAreEvaluated;
    case Kind.Function:
      return (
        child === parent.d.funcAnnotationComment || (child === parent.d.returnAnnotation && !annotationsAreEvaluated)
      );
    default:
      return false;
  }
}

function manglingOf(parent: ParseNode, child: ParseNode, mangling: Mangling): Mangling {
  if (parent.nodeType === Kind.Class && (child === parent.d.suite || child === parent.d.typeParams)) {
    return { ...mangling, className: spellingOf(parent.d.name) };
  }
  const isBody =
    (parent.nodeType === Kind.Function && child === parent.d.suite) ||
    (parent.nodeType === Kind.Lambda && child === parent.d.expr);
  if (!isBody || !mangling.className) return mangling;
  const parameters = new Map(mangling.parameters);
  for (const { d } of parent.d.params) {
    if (d.name?.d.value.startsWith("__")) parameters.set(mangled(mangling.className, d.name.d.value), d.name.d.value);
  }
  return { ...mangling, parameters };
}
