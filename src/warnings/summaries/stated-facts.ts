import { type Facts, factsIn } from "../../model/message-facts.ts";
import { isVersion } from "../../model/version.ts";
import type { Scope, Stored } from "../interpreter/scopes.ts";
import { exactText } from "../interpreter/values/text.ts";
import { numberOf, type Table, type Value } from "../interpreter/values/values.ts";
import type { Activation, Warning } from "../interpreter/warn.ts";

const SINCE = /^_?(?:since|since_version|deprecated_(?:in|since)(?:_version)?|deprecation_version)$/;
const REMOVAL = /^_?(?:remov(?:e|al|ed)(?:_in|_version|_in_version)?|gone_in|expected_removal|until)$/;
const REPLACEMENT =
  /^_?(?:alternative|alt_name|instead|replacement|replaced_by|successor|use_instead|new(?:_arg)?(?:_name)?)$/;
/** This one may mean either end, so it counts only where the message does not use it. */
const VERSION = /^_?version$/;

/** What the message says, filled in from the arguments of the helpers and decorators that gave the warning. */
export function factsOf(warning: Warning, helpers: Activation[]): Facts {
  const said = factsIn(warning.message, warning.category);
  const variables = [...namedIn(warning.facts), ...variablesOf(helpers)];
  const stated = (pattern: RegExp, read: (value: Value) => string | undefined): string | null =>
    variables.flatMap(([name, value]) => (pattern.test(name) ? (read(value) ?? []) : []))[0] ?? null;
  const version = stated(VERSION, versionIn);
  const replacement = stated(REPLACEMENT, nameIn);
  return {
    deprecatedIn:
      stated(SINCE, versionIn) ?? said.deprecatedIn ?? (version && !warning.message.includes(version) ? version : null),
    removedIn: stated(REMOVAL, versionIn) ?? said.removedIn,
    replacements: said.replacements.length === 0 && replacement ? [replacement] : said.replacements,
  };
}

function variablesOf(stack: Activation[]): [string, Value][] {
  const inScope = (scope: Scope): [string, Stored][] =>
    scope.kind === "locals" ? [...scope.variables, ...inScope(scope.parent)] : [];
  return stack
    .flatMap(({ scope }) => inScope(scope))
    .flatMap(([name, stored]): [string, Value][] => {
      const value = stored.kind === "deferred" ? stored.value : stored;
      return value.kind === "instance" ? namedIn(value.attributes) : [[name, value]];
    });
}

function namedIn({ entries }: Table): [string, Value][] {
  return [...entries.values()].map(({ key, value }) => [exactText(key) ?? "", value]);
}

function versionIn(value: Value): string | undefined {
  const numbers = value.kind === "sequence" ? value.items.map((item) => numberOf(item.value)) : [];
  const text = exactText(value) ?? numbers.join(".");
  return /^\d+\.\d/.test(text) && isVersion(text) ? text : undefined;
}

function nameIn(value: Value): string | undefined {
  return /^[`~.]*([A-Za-z_][\w.]*)(?:\(\))?`*$/.exec(exactText(value) ?? "")?.[1];
}
