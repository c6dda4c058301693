/** Code that expects the warning, or switches it off: `pytest.warns`, `assertWarns`, `catch_warnings`. */
import { lastPart } from "../../model/deprecation.ts";
import { walkOwnCode } from "../../python/index/scopes.ts";
import { ancestorsOf, type FunctionNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Context, Match } from "../context.ts";
import { asWritten } from "./as-written.ts";
import { isCaughtBy } from "./categories.ts";
import { type Filter, filtersAt } from "./filters.ts";
import { isRecordingFixture, knownCall } from "./known-functions.ts";
import { preconditionsOf } from "./preconditions.ts";

export function isExpected(context: Context, match: Match): boolean {
  // No filter brings back what is gone.
  if (match.deprecations[0].stage === "removed") return false;
  const { namespaces } = context.catalog;
  const node = asWritten(context, match.site.node);
  const deprecation = match.deprecations.find(({ lifecycle }) => lifecycle.category) ?? match.deprecations[0];
  const catches = (category: string): boolean => isCaughtBy(namespaces, deprecation, category);
  const applies = ({ categories, message, module }: Filter): boolean =>
    (categories?.some(catches) ?? true) &&
    (!message || matchesMessage(message, match)) &&
    (!module || [context.file.module.name, "__main__"].some((name) => matchesAtStart(module, name) !== false));
  const actions = filtersAt(namespaces, node)
    .filter(applies)
    .map(({ action }) => action);
  if (actions[0] === "ignore") return true;
  if (actions[0] !== "error") return actions.includes("expect") || isInRecordingTest(context, node);
  // `simplefilter("error")` with `raises(DeprecationWarning)`.
  return preconditionsOf(namespaces, node).some(
    (each) => each.kind === "attempt" && each.errors.some((name) => name.endsWith("Warning") && catches(name)),
  );
}

/** A test that takes `recwarn`, or that collects the warnings afterwards. */
function isInRecordingTest({ catalog }: Context, node: ParseNode): boolean {
  const functions = [...ancestorsOf(node)].map(([outer]) => outer).filter((each) => each.nodeType === Kind.Function);
  return functions.some(({ d: { params, suite } }: FunctionNode) => {
    let isFound = params.some(({ d }) => isRecordingFixture(d.name?.d.value ?? ""));
    walkOwnCode(suite, (each) => {
      isFound ||= each.start > node.start && knownCall(catalog.namespaces, each)?.does === "collect";
    });
    return isFound;
  });
}

/** As `re.match`. `undefined` for a pattern that JavaScript does not read. */
function matchesAtStart(pattern: string, text: string, flags = ""): boolean | undefined {
  const inline = /^\(\?([a-z]+)\)/.exec(pattern);
  const source = pattern.slice(inline?.[0].length).replaceAll("(?P<", "(?<").replaceAll("\\Z", "$").replace(/^\\A/, "");
  try {
    return new RegExp(`^(?:${source})`, inline?.[1]?.includes("s") ? `${flags}s` : flags).test(text);
  } catch {
    return undefined;
  }
}

const PLACEHOLDER = /\{[^{}]*\}|…/;
const STOCK_WORDS = /^(?:deprecat\w*|remov\w*|future|version|instead|please|will|been|python|scheduled|slated)$/;

/**
 * A registry or a docstring does not give the warning's own text, and a library's may have gaps. There, a pattern
 * counts if it names the API, or if most of its words are in what is known.
 */
function matchesMessage(pattern: string, { deprecations, parameter }: Match): boolean {
  return deprecations.some(({ advice: { message }, origin, target }) => {
    const isMatch = matchesAtStart(pattern, message ?? "", "i");
    const isVerbatim = (origin.kind === "warning" || origin.kind === "decorator") && !origin.path.endsWith(".pyi");
    if (isMatch || (isMatch === false && isVerbatim && message && !PLACEHOLDER.test(message))) return isMatch;
    const known = `${target.module} ${target.name} ${parameter} ${message}`.toLowerCase();
    const words = [...new Set(pattern.toLowerCase().replace(/\\./g, " ").match(/\w+/g))];
    const telling = words.filter((word) => word.length > 3 && !STOCK_WORDS.test(word));
    return (
      words.includes((parameter ?? lastPart(target.name || target.module)).toLowerCase()) ||
      (telling.length === 0 && /deprecat|remov/i.test(pattern)) ||
      telling.filter((word) => known.includes(word)).length > telling.length / 2
    );
  });
}
