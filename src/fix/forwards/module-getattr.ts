/** What a module's `__getattr__` gives for a deprecated name. */
import { isWhole } from "../../catalog/staged.ts";
import { exists } from "../../python/index/referent.ts";
import {
  dottedPathOf,
  type FunctionNode,
  Kind,
  Operator,
  type ParseNode,
  stringOf,
  walk,
} from "../../python/syntax/nodes.ts";
import {
  type Declarer,
  declarationsOf,
  lastName,
  onlyResult,
  type PublicTarget,
  publicTarget,
  publicTargetOf,
} from "./reading.ts";

export function getattrTarget(declarer: Declarer): { target: string; isPure: boolean } | undefined {
  const { source, deprecation } = declarer;
  const [hook, other] = declarationsOf(source.tree, ["__getattr__"]);
  if (hook?.nodeType !== Kind.Function || other || deprecation.target.name.includes(".")) return undefined;
  const target = fromBranch(declarer, hook) ?? fromTable(declarer, hook);
  return target ? { target: target.name, isPure: true } : relocation(declarer, hook);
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
function fromBranch(declarer: Declarer, hook: FunctionNode): PublicTarget | undefined {
  const { source, deprecation } = declarer;
  const selects = (test: ParseNode): boolean => {
    if (test.nodeType !== Kind.BinaryOperation || !isAsked(hook, test.d.leftExpr)) return false;
    const { operator, rightExpr } = test.d;
    const isChoice = operator === Operator.Equals || operator === Operator.In;
    return isChoice && nodesIn(rightExpr, Kind.StringList).some((each) => stringOf(each) === deprecation.target.name);
  };
  const [branch, other] = nodesIn(hook.d.suite, Kind.If).filter(({ d }) => selects(d.testExpr));
  const result = branch && !other ? onlyResult(declarer, source, branch.d.ifSuite) : undefined;
  return result && publicTarget(declarer, result);
}

/** `return TABLE[name]` and `return globals()[TABLE[name]]`, with or without a variable on the way. */
function fromTable(declarer: Declarer, hook: FunctionNode): PublicTarget | undefined {
  const { source, deprecation, catalog, module } = declarer;
  const body = hook.d.suite;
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
  const table = resolved(resolved(named), source.tree);
  if (!isAsked(hook, key) || table?.nodeType !== Kind.Dictionary) return undefined;
  const entry = table.d.items.findLast(
    (item) => item.nodeType === Kind.DictionaryKeyEntry && stringOf(item.d.keyExpr) === deprecation.target.name,
  );
  if (entry?.nodeType !== Kind.DictionaryKeyEntry) return undefined;
  if (!isByName) return publicTarget(declarer, entry.d.valueExpr);
  return publicTargetOf(declarer, catalog.namespaces.member(module, stringOf(entry.d.valueExpr) ?? ""));
}

/**
 * A module that was made private, and gives out its old names from the new place. The nearest package that offers the
 * name is where to get it. That is the same object if the package has it from a private module that the hook names.
 */
function relocation(
  { deprecation, catalog, module }: Declarer,
  hook: FunctionNode,
): { target: string; isPure: boolean } | undefined {
  const { name } = deprecation.target;
  const words = wordsIn(hook);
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

/** The names and the words of the strings in some code. */
function wordsIn(root: ParseNode): Set<string> {
  const words = new Set<string>();
  walk(root, (node) => {
    const text = node.nodeType === Kind.Name || node.nodeType === Kind.String ? node.d.value : "";
    const parts =
      node.nodeType === Kind.FormatString ? node.d.middleTokens.map(({ escapedValue }) => escapedValue) : [text];
    for (const word of parts.join(" ").match(/\w+/g) ?? []) words.add(word);
  });
  return words;
}
