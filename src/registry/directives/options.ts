/** The options that a directive takes, and which of them go together. */
import { unknownName } from "../../model/unknown-name.ts";
import type { Directive } from "./directive.ts";
import { itemsOf, namesIn } from "./references.ts";

/** Each option, and the field that it sets. */
const OPTIONS: Record<string, string> = {
  targets: "name",
  domain: "domain",
  param: "arg",
  type: "arg.type",
  value: "arg.value",
  behavior: "behavior",
  reason: "reason",
  "reason-desc": "rationale",
  replace: "replace.name",
  "replace-desc": "replace.description",
  "replace-version": "replace.version",
  dropin: "replace.dropin",
  "replace-param": "replace.param",
  "replace-type": "replace.type",
  "replace-value": "replace.value",
  warning: "raises",
  "warn-version": "version.warned",
  error: "error",
  moreinfo: "moreinfo",
  display: "docs.display",
  "no-automessage": "docs.automessage",
  id: "id",
  toml: "",
};
const SYNONYMS: Record<string, string> = { child: "targets", paramtype: "type" };
const FLAGS = ["dropin", "no-automessage"];
export const REPLACEMENTS = ["replace", "replace-param", "replace-type", "replace-value"];

export type Options = Record<string, string | undefined>;

function isOption(name: string): boolean {
  return Object.hasOwn(OPTIONS, name) || Object.hasOwn(SYNONYMS, name);
}

export function optionsOf(directive: Directive, faults: string[]): Options {
  const options: Options = {};
  for (const [written, text] of Object.entries(directive.options)) {
    const name = Object.hasOwn(SYNONYMS, written) ? (SYNONYMS[written] as string) : written;
    const value = name === "toml" ? text.trim() : text.replace(/\s+/g, " ").trim();
    if (!isOption(name)) faults.push(unknownName("option", name, Object.keys(OPTIONS)));
    else if (name in options) faults.push(`:${name}: is given twice, under two names. Remove one.`);
    else if (FLAGS.includes(name) && value) faults.push(`:${name}: takes no value. Remove "${value}".`);
    else if (!FLAGS.includes(name) && name !== "behavior" && !value) faults.push(`:${name}: needs a value.`);
    options[name] = value;
  }
  return options;
}

export function wrongCombinations(options: Options): string[] {
  const has = (name: string): boolean => options[name] !== undefined;
  const needs = (name: string, others: string[], why: string): string[] =>
    has(name) && !others.some(has)
      ? [`:${name}: needs ${others.map((each) => `:${each}:`).join(" or ")}, ${why}.`]
      : [];
  const isUnexplained = itemsOf(options.reason).includes("other") && !has("reason-desc");
  const named = has("replace") ? (namesIn(options.replace)?.length ?? 0) : 0;
  const count = has("replace") ? named : Number(REPLACEMENTS.some(has));
  return [
    ...(has("reason") ? [] : [":reason: is required once any option is given. Add one, such as :reason: obsolete."]),
    ...(isUnexplained ? ['the reason "other" needs :reason-desc:. Add one phrase that says why.'] : []),
    ...needs("type", ["param"], "the parameter that takes that type"),
    ...needs("value", ["param"], "the parameter that takes that value"),
    ...needs("replace-param", ["param", "replace"], "to say what has the new parameter"),
    ...needs("replace-type", ["param", "replace-param"], "the parameter that takes that type"),
    ...needs("replace-value", ["param", "replace-param"], "the parameter that takes that value"),
    ...needs(
      "replace-version",
      ["replace", "replace-desc", "replace-param", "replace-type", "replace-value"],
      "to say what was added",
    ),
    ...(has("dropin") && count !== 1 && !has("toml")
      ? [":dropin: needs exactly one replacement by name, such as :replace: :func:`grill`."]
      : []),
  ];
}

const SPELLINGS = new Map([
  ...Object.entries(OPTIONS).map(([option, field]): [string, string] => [field, `:${option}:`]),
  ["version.deprecated", "the first argument"],
  ["version.removed", "the second argument"],
]);

/** A fault of an entry, with each field called by the option that sets it. */
export function inTermsOfOptions(message: string): string {
  return message.replace(/`([\w.]+)`/g, (all, field: string) => SPELLINGS.get(field) ?? all);
}
