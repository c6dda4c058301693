/** The lines with which a package keeps its own deprecated API working. They have to stay until the API goes. */
import { parametersOf } from "../../model/condition.ts";
import { lastPart, qualifiedName } from "../../model/deprecation.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { keywordOf } from "../../python/syntax/literals.ts";
import {
  ancestorsOf,
  endOf,
  type FunctionNode,
  isVariableName,
  Kind,
  lastNameOf,
  type NameNode,
  type ParseNode,
  statementAround,
  statementsOf,
  variablesIn,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { scopeNamesOf } from "../../python/types/bindings.ts";
import type { Context, Match } from "../context.ts";
import { asWritten } from "./as-written.ts";
import { hasReplacementBeside } from "./guards.ts";
import { preconditionsOf } from "./preconditions.ts";

const DESCRIPTORS = new Set(["property", "staticmethod", "classmethod"]);
const GOES_PRIVATE = /\b(?:internal(?:ly)?|private|public|refer to .{0,30} directly)\b/i;

/** `isExcused` says whether a reference to the same API is silent for another reason. */
export function isPlumbing(context: Context, match: Match, isExcused: (reference: ParseNode) => boolean): boolean {
  if (match.deprecations[0].stage === "removed") return false;
  if (isTestOf(context, match)) return true;
  if (!isOwn(context, match)) return false;
  const keepsWorking = (node: ParseNode): boolean =>
    inspectsDefinition(match, node) ||
    definesName(context, match, node) ||
    functionsAround(node).some((each) => servesApi(context, match, each, node));
  const { node } = match.site;
  if (isImplementation(match) || deliversWarning(match) || forwardsArgument(match) || keepsWorking(node)) return true;
  if (hasReplacementBeside(context, match, node)) return true;
  if (isWholeReexport(asWritten(context, node))) return true;
  const imported = namesImportedAt(asWritten(context, node));
  const isNeeded = (name: NameNode): boolean =>
    isExported(context, name) || referencesTo(name).every((each) => keepsWorking(each) || isExcused(each));
  return imported.length > 0 && imported.every(isNeeded);
}

/** A test that is named after one of the project's deprecated APIs, or after deprecation, goes when the API does. */
function isTestOf(
  { catalog, file: { module } }: Context,
  { site, parameter, deprecations: [{ target }] }: Match,
): boolean {
  const isTestFile = /^test_|_tests?$|^tests$/.test(lastPart(module.name));
  if (!isTestFile || catalog.sources.modules.resolve(target.module, module)?.home !== "project") return false;
  const wordsOf = (name: string): string =>
    `_${name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "_")}_`.replace(/_+/g, "_").toLowerCase();
  const api = wordsOf(parameter ?? lastPart(qualifiedName(target).replace(/\.__\w+__$/, "")));
  const names = [lastPart(module.name), ...scopeNamesOf(site.node)].map(wordsOf);
  return names.some((name) => name.includes(api) || name.includes("_deprecat"));
}

/** A namespace package may also hold modules that others have installed. */
function isOwn({ catalog, file: { module } }: Context, { deprecations: [{ target }] }: Match): boolean {
  const isSameTop = target.module.split(".")[0] === module.name.split(".")[0];
  return isSameTop && (catalog.sources.modules.resolve(target.module, module) ?? module).home === module.home;
}

/**
 * A notice in a docstring is for the package's users. The package itself has to read a deprecated setting to honour it,
 * and what it makes private is no longer theirs.
 */
function isImplementation({ deprecations }: Match): boolean {
  return deprecations.every(
    ({ origin, target, advice }) =>
      origin.kind === "docstring" &&
      (target.kind === "attribute" || /^_[^_]/.test(lastPart(target.name)) || GOES_PRIVATE.test(advice.message ?? "")),
  );
}

/** `read_old_config()`, which says 'The [option] section is deprecated', is how the package warns of something else. */
function deliversWarning({ deprecations, parameter }: Match): boolean {
  return deprecations.every(({ origin, target, advice }) => {
    const subject = /^([\s\S]*?) (?:is|are|has been|have been) deprecated/
      .exec(advice.message ?? "")?.[1]
      ?.toLowerCase();
    const names = [...target.name.toLowerCase().split("."), "this"].map((name) => name.replace(/^_+/, ""));
    const isCallee = /function|method/.test(target.kind) && !lastPart(target.name).startsWith("__") && !parameter;
    return (
      origin.kind === "warning" && isCallee && subject?.includes(" ") && !names.some((name) => subject.includes(name))
    );
  });
}

/** `connect(timeout=timeout)` and `connect(timeout=self._timeout)` pass on what the user gave. */
function forwardsArgument({ site, parameter }: Match): boolean {
  const value = parameter && site.node.parent ? keywordOf(site.node.parent, parameter) : undefined;
  return value !== undefined && lastNameOf(value).replace(/^_+/, "") === parameter;
}

/** `@old.setter`, `old.__doc__ = new.__doc__`, and the test for an override: `type(self).old is not Base.old`. */
function inspectsDefinition({ deprecations: [{ target }] }: Match, node: ParseNode): boolean {
  const { parent } = node;
  if (parent?.nodeType === Kind.MemberAccess)
    return /^(?:setter|getter|deleter|__(?:doc|module|name|qualname|func)__)$/.test(parent.d.member.d.value);
  if (parent?.nodeType !== Kind.BinaryOperation || target.kind !== "method") return false;
  return lastNameOf(parent.d.leftExpr) === lastNameOf(parent.d.rightExpr);
}

/** In a module or a class: `end = finish`, `old = property(_get)`, `old = wrap(old)`. */
function definesName({ catalog, file }: Context, { deprecations: [{ target }] }: Match, node: ParseNode): boolean {
  const statement = statementAround(node);
  if (statement.nodeType !== Kind.Assignment || functionsAround(node).length > 0) return false;
  let value = statement.d.rightExpr;
  while (value.nodeType === Kind.Assignment) value = value.d.rightExpr;
  const { leftExpr } = statement.d;
  const name = lastNameOf(leftExpr.nodeType === Kind.TypeAnnotation ? leftExpr.d.valueExpr : leftExpr);
  const path = scopeNamesOf(node);
  const isNamesake = name === lastPart(target.name);
  // The mark travels to a second name for a function or a class, and not with any other value.
  if (value === node)
    return target.name.includes(".") ? path.length > 0 : isNamesake || /function|class/.test(target.kind);
  if (value.nodeType !== Kind.Call || node.parent?.nodeType !== Kind.Argument || node.parent.parent !== value)
    return false;
  const isDeprecated = catalog.ofDefinition(file.module, [...path, name].join(".")).length > 0;
  return isNamesake || isDeprecated || DESCRIPTORS.has(lastNameOf(value.d.leftExpr));
}

function functionsAround(node: ParseNode): FunctionNode[] {
  return [...ancestorsOf(node)].flatMap(([outer, inner]) =>
    outer.nodeType === Kind.Function && inner === outer.d.suite ? [outer] : [],
  );
}

/** A `__getattr__`, a method that hands over to its namesake, or the branch that handles a deprecated argument. */
function servesApi(context: Context, match: Match, definition: FunctionNode, node: ParseNode): boolean {
  const { catalog, file } = context;
  const name = definition.d.name.d.value;
  const isNamesake = name === lastPart(match.deprecations[0].target.name) && !name.startsWith("__") && !match.parameter;
  if (name === "__getattr__" || isNamesake) return true;
  const own = catalog.ofDefinition(file.module, [...scopeNamesOf(definition), name].join("."));
  const tests = preconditionsOf(catalog.namespaces, asWritten(context, node)).flatMap((each) =>
    each.kind === "test" && endOf(each.test.parent ?? each.test) > node.start ? [each.test] : [],
  );
  const variables = [statementAround(node), ...tests].flatMap((each) => [...variablesIn(each)]);
  return own.some(({ when }) => parametersOf(when).some((parameter) => variables.includes(parameter)));
}

/** The names that an import binds: one, or all of them where the node is in the module's name. */
function namesImportedAt(node: ParseNode): NameNode[] {
  for (const each of [node, ...[...ancestorsOf(node)].map(([outer]) => outer)]) {
    if (each.nodeType === Kind.ImportFromAs) return [each.d.alias ?? each.d.name];
    if (each.nodeType === Kind.ImportAs) return each.d.alias ? [each.d.alias] : each.d.module.d.nameParts.slice(0, 1);
    if (each.nodeType === Kind.ImportFrom) return each.d.imports.map(({ d }) => d.alias ?? d.name);
  }
  return [];
}

/** `from .old import *` in a module that does nothing but import. */
function isWholeReexport(node: ParseNode): boolean {
  const statement = statementAround(node);
  if (statement.nodeType !== Kind.ImportFrom || !statement.d.isWildcardImport) return false;
  return statementsOf(sourceFileOf(node).tree).every(
    ({ nodeType }) => nodeType === Kind.ImportFrom || nodeType === Kind.StringList,
  );
}

function isExported({ catalog, file }: Context, name: NameNode): boolean {
  if (scopeOf(name).parent) return false;
  const listed = catalog.namespaces.indexOf(file.path).exported?.names;
  return listed ? [...listed].includes(name.d.value) : file.module.folders.length > 0 && !name.d.value.startsWith("_");
}

function referencesTo(binder: NameNode): ParseNode[] {
  const { owner } = scopeOf(binder);
  return sourceFileOf(binder)
    .nodesMatching(new RegExp(`\\b${binder.d.value}\\b`, "g"), owner)
    .filter((node) => node.nodeType === Kind.Name && isVariableName(node) && namesImportedAt(node).length === 0);
}
