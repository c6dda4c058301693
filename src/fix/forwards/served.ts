/** What a module's `__getattr__` gives for a deprecated name. */
import { isWhole } from "../../catalog/known.ts";
import { exists } from "../../python/referent.ts";
import {
  dottedPathOf,
  endOf,
  type FunctionNode,
  Kind,
  Operator,
  type ParseNode,
  stringOf,
  walk,
} from "../../python/syntax.ts";
import {
  declarationsOf,
  lastName,
  onlyResult,
  type Place,
  type PublicTarget,
  publicTarget,
  publicTargetOf,
} from "./reading.ts";

export function servedTarget(place: Place): { target: string; isPure: boolean } | undefined {
  const { skeleton, known } = place;
  const [hook, other] = declarationsOf(skeleton.tree, ["__getattr__"]);
  if (hook?.nodeType !== Kind.Function || other || known.target.name.includes(".")) return undefined;
  const target = fromBranch(place, hook) ?? fromTable(place, hook);
  return target ? { target: target.name, isPure: true } : relocation(place, hook);
}

function nodesIn<K extends ParseNode["nodeType"]>(root: ParseNode, kind: K): Extract<ParseNode, { nodeType: K }>[] {
  const found: Extract<ParseNode, { nodeType: K }>[] = [];
  walk(root, (node) => node.nodeType !== kind || found.push(node as Extract<ParseNode, { nodeType: K }>));
  return found;
}

function isAsked(hook: FunctionNode, node: ParseNode | undefined): boolean {
  return node?.nodeType === Kind.Name && node.d.value === hook.d.params[0]?.d.name?.d.value;
}

/** `if name == "Old": warn(...); return New`. */
function fromBranch(place: Place, hook: FunctionNode): PublicTarget | undefined {
  const { skeleton, known } = place;
  const selects = (test: ParseNode): boolean => {
    if (test.nodeType !== Kind.BinaryOperation || !isAsked(hook, test.d.leftExpr)) return false;
    const { operator, rightExpr } = test.d;
    const isChoice = operator === Operator.Equals || operator === Operator.In;
    return isChoice && nodesIn(rightExpr, Kind.StringList).some((each) => stringOf(each) === known.target.name);
  };
  const [branch, other] = nodesIn(skeleton.bodyOf(hook), Kind.If).filter(({ d }) => selects(d.testExpr));
  const result = branch && !other ? onlyResult(place, skeleton, branch.d.ifSuite) : undefined;
  return result && publicTarget(place, result);
}

/** `return TABLE[name]` and `return globals()[TABLE[name]]`, with or without a variable on the way. */
function fromTable(place: Place, hook: FunctionNode): PublicTarget | undefined {
  const { skeleton, known, catalog, module } = place;
  const body = skeleton.bodyOf(hook);
  const resolved = (node: ParseNode | undefined, scope: ParseNode = body): ParseNode | undefined => {
    const [only, other] = node?.nodeType === Kind.Name ? declarationsOf(scope, [node.d.value]) : [];
    return only?.nodeType === Kind.Assignment && !other ? only.d.rightExpr : node;
  };
  const lookupOf = (node: ParseNode | undefined): [table?: ParseNode, key?: ParseNode] => {
    if (node?.nodeType === Kind.Index) return [node.d.leftExpr, resolved(node.d.items[0]?.d.valueExpr)];
    const isGet = node?.nodeType === Kind.Call && node.d.args.length === 1 && lastName(node) === "get";
    return isGet && node.d.leftExpr.nodeType === Kind.MemberAccess
      ? [node.d.leftExpr.d.leftExpr, node.d.args[0]?.d.valueExpr]
      : [];
  };
  const [result, other] = nodesIn(body, Kind.Return);
  const outer = lookupOf(other ? undefined : resolved(result?.d.expr));
  const isByName = outer[0]?.nodeType === Kind.Call && dottedPathOf(outer[0].d.leftExpr)?.join(".") === "globals";
  const [named, key] = isByName ? lookupOf(outer[1]) : outer;
  const table = resolved(resolved(named), skeleton.tree);
  if (!isAsked(hook, key) || table?.nodeType !== Kind.Dictionary) return undefined;
  const entry = table.d.items.findLast(
    (item) => item.nodeType === Kind.DictionaryKeyEntry && stringOf(item.d.keyExpr) === known.target.name,
  );
  if (entry?.nodeType !== Kind.DictionaryKeyEntry) return undefined;
  if (!isByName) return publicTarget(place, entry.d.valueExpr);
  return publicTargetOf(place, catalog.namespaces.member(module, stringOf(entry.d.valueExpr) ?? ""));
}

/**
 * A module that was made private, and serves its old names from the new place. The nearest package that offers the
 * name is where to get it. That is the same object if the package has it from a private module that the hook names.
 */
function relocation(
  { skeleton, known, catalog, module }: Place,
  hook: FunctionNode,
): { target: string; isPure: boolean } | undefined {
  const { name } = known.target;
  const words = new Set(skeleton.text.slice(hook.start, endOf(skeleton.bodyOf(hook))).match(/\w+/g));
  for (let home = module.parent; home && !name.startsWith("_") && !words.has(name); home = home.parent) {
    const offered = catalog.namespaces.member(home, name);
    const isCurrent = catalog.ofModule(home.name, home).length === 0 && !catalog.ofReferent(offered).some(isWhole);
    if (!exists(offered) || offered.module || !isCurrent || /(?:^|\.)_/.test(home.name)) continue;
    const isPure = offered.steps.some(
      (step) =>
        step.name === name &&
        /\._/.test(step.module?.name ?? "") &&
        words.has(step.module?.name.split(".").at(-1) ?? ""),
    );
    return { target: `${home.name}.${name}`, isPure };
  }
  return undefined;
}
