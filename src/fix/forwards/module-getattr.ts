/** What a module's `__getattr__` gives for a deprecated name. */
import { isWhole } from "../../catalog/staged.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import { exists } from "../../python/index/referent.ts";
import {
  type FunctionNode,
  Kind,
  lastNameOf,
  Operator,
  type ParseNode,
  stringOf,
  walk,
} from "../../python/syntax/nodes.ts";
import { isPrivate } from "../imports/paths.ts";
import {
  type DeprecationSource,
  definitionsOf,
  type ForwardTarget,
  onlyResult,
  publicTarget,
  publicTargetOf,
  refersTo,
} from "./definitions.ts";
import type { Forward } from "./forward.ts";

export function getattrForward(source: DeprecationSource): Forward | undefined {
  const [hook, other] = definitionsOf(source.file.tree, ["__getattr__"]);
  if (hook?.nodeType !== Kind.Function || other || source.deprecation.target.name.includes(".")) return undefined;
  const target = fromBranch(source, hook) ?? fromTable(source, hook);
  return target ? { target, isPure: true } : fromPackageAbove(source, hook);
}

function nodesIn<K extends ParseNode["nodeType"]>(root: ParseNode, kind: K): Extract<ParseNode, { nodeType: K }>[] {
  const found: Extract<ParseNode, { nodeType: K }>[] = [];
  walk(root, (node) => node.nodeType !== kind || found.push(node as Extract<ParseNode, { nodeType: K }>));
  return found;
}

function isRequestedName(hook: FunctionNode, node: ParseNode | undefined): boolean {
  return node?.nodeType === Kind.Name && node.d.value === hook.d.params[0]?.d.name?.d.value;
}

/** `if name == "Old": warn(...); return New`. */
function fromBranch(source: DeprecationSource, hook: FunctionNode): ForwardTarget | undefined {
  const { deprecation } = source;
  const selects = (test: ParseNode): boolean => {
    if (test.nodeType !== Kind.BinaryOperation || !isRequestedName(hook, test.d.leftExpr)) return false;
    const { operator, rightExpr } = test.d;
    const isChoice = operator === Operator.Equals || operator === Operator.In;
    return isChoice && nodesIn(rightExpr, Kind.StringList).some((each) => stringOf(each) === deprecation.target.name);
  };
  const [branch, other] = nodesIn(hook.d.suite, Kind.If).filter(({ d }) => selects(d.testExpr));
  const result = branch && !other ? onlyResult(source, branch.d.ifSuite) : undefined;
  return result && publicTarget(source, result);
}

/** `return TABLE[name]` and `return globals()[TABLE[name]]`, with or without a variable on the way. */
function fromTable(source: DeprecationSource, hook: FunctionNode): ForwardTarget | undefined {
  const { deprecation, catalog, module } = source;
  const body = hook.d.suite;
  const resolved = (node: ParseNode | undefined) => node && expressionBehind(catalog.sources, node);
  const lookupOf = (node: ParseNode | undefined): [table?: ParseNode, key?: ParseNode] => {
    if (node?.nodeType === Kind.Index) return [node.d.leftExpr, resolved(node.d.items[0]?.d.valueExpr)];
    const isGet = node?.nodeType === Kind.Call && node.d.args.length === 1 && lastNameOf(node.d.leftExpr) === "get";
    return isGet && node.d.leftExpr.nodeType === Kind.MemberAccess
      ? [node.d.leftExpr.d.leftExpr, node.d.args[0]?.d.valueExpr]
      : [];
  };
  const [result, other] = nodesIn(body, Kind.Return);
  const outer = lookupOf(other ? undefined : resolved(result?.d.expr));
  const isByName = outer[0]?.nodeType === Kind.Call && refersTo(source, outer[0], ["builtins.globals"]);
  const [named, key] = isByName ? lookupOf(outer[1]) : outer;
  const table = resolved(named);
  if (!isRequestedName(hook, key) || table?.nodeType !== Kind.Dictionary) return undefined;
  const entry = table.d.items.findLast(
    (item) => item.nodeType === Kind.DictionaryKeyEntry && stringOf(item.d.keyExpr) === deprecation.target.name,
  );
  if (entry?.nodeType !== Kind.DictionaryKeyEntry) return undefined;
  if (!isByName) return publicTarget(source, entry.d.valueExpr);
  return publicTargetOf(source, catalog.namespaces.member(module, stringOf(entry.d.valueExpr) ?? ""));
}

/**
 * `scipy.ndimage.filters` looks its names up in `scipy.ndimage._filters`. The nearest package above it that has the name
 * is the place to import it from. It is known to be the same object if that package imports it from a private module
 * which the hook mentions.
 */
function fromPackageAbove(
  { deprecation, catalog, module }: DeprecationSource,
  hook: FunctionNode,
): Forward | undefined {
  const { name } = deprecation.target;
  const words = wordsIn(hook);
  for (let home = module.parent; home && !name.startsWith("_") && !words.has(name); home = home.parent) {
    const offered = catalog.namespaces.member(home, name);
    const isCurrent = catalog.ofModule(home.name, home).length === 0 && !catalog.ofReferent(offered).some(isWhole);
    if (!exists(offered) || offered.module || !isCurrent || isPrivate(home.name)) continue;
    const isPure = offered.steps.some(
      (step) =>
        step.name === name &&
        /\._/.test(step.module?.name ?? "") &&
        words.has(step.module?.name.split(".").at(-1) ?? ""),
    );
    return { target: { name: `${home.name}.${name}`, definitions: [] }, isPure };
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
