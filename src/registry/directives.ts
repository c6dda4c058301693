/**
 * A Sphinx `deprecated` or `deprecated-removed` directive with options, as the fields of an entry. Both a docs build and
 * `sundown list` come through here, so they agree on what each option means.
 */
import { type Domain, qualifiedName, type Target } from "../model/deprecation.ts";
import { InputError } from "../model/errors.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isDottedName } from "./check-sense.ts";
import { isTable, parseToml, type Table } from "./documents.ts";
import { ACCESSES, DOMAINS, ENTRY, type Fields, listOf, oneOrMore } from "./fields.ts";
import { looksLikeName } from "./flat/replacement.ts";
import { faultsOfEntry } from "./read-entries.ts";
import { bareName } from "./registry.ts";
import { isUrl } from "./render/writer.ts";

export interface Directive {
  deprecated: string;
  /** `null` for `.. deprecated::`, which has no such argument. */
  removed: string | null;
  /** By name. A flag has an empty value. */
  options: Record<string, string>;
  /** Its own reStructuredText. */
  content: string;
  /** The object in whose description it stands, or else the current module. Stacked signatures give several. */
  owners: Target[];
}

/** The kind of an object that is known to exist, such as `method`. */
export type KindLookup = (domain: Domain, qualified: string) => string | undefined;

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
const REPLACEMENTS = ["replace", "replace-param", "replace-type", "replace-value"];

const KINDS_BY_ROLE: Record<string, string> = {
  func: "function",
  meth: "method",
  class: "class",
  exc: "exception",
  attr: "attribute",
  data: "data",
  const: "constant",
  mod: "module",
  macro: "macro",
  type: "type",
  member: "member",
};

type Options = Record<string, string | undefined>;

export function isOption(name: string): boolean {
  return Object.hasOwn(OPTIONS, name) || Object.hasOwn(SYNONYMS, name);
}

/** The entry that a directive declares, or all that is wrong with it. */
export function readDirective(
  directive: Directive,
  kindOf: KindLookup,
): { domain: Domain; fields: Fields } | { faults: string[] } {
  const faults: string[] = [];
  const options = optionsOf(directive, faults);
  faults.push(...wrongCombinations(options));
  const { domain, ...target } = targetOf(directive, options, kindOf, faults);
  const table = mergedTables(
    { ...target, ...tableOf(directive, options, target, domain, kindOf) },
    extraFields(options.toml, faults),
  );
  if (faults.length > 0) return { faults };
  // The id that a `behavior` needs is derived later.
  const needsId = table.behavior && table.id === undefined && (domain === "py" || table.name !== undefined);
  const found = faultsOfEntry(domain, needsId ? { ...table, id: "derived" } : table);
  return found.length === 0 ? { domain, fields: ENTRY.parse(table) } : { faults: found.map(inTermsOfOptions) };
}

function optionsOf(directive: Directive, faults: string[]): Options {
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

function wrongCombinations(options: Options): string[] {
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

/** The items of a list that is parted by commas, or by spaces too. A role or a quoted string stays whole. */
function itemsOf(text = "", isSpaced = true): string[] {
  const item = isSpaced ? /(?:`[^`]*`|[^,\s])+/g : /(?:``.*?``|"(?:\\.|[^"])*"|'(?:\\.|[^'])*'|\[.*?\]|\(.*?\)|[^,])+/g;
  return (text.match(item) ?? []).map((each) => each.trim()).filter(Boolean);
}

interface Reference {
  name: string;
  role: string | undefined;
  isCalled: boolean;
  /** It began with `~`, which shows only its last part. */
  isShort: boolean;
}

/** ``:func:`~oven.grill` ``, ``:func:`the grill <oven.grill>` ``, ``` ``grill()`` ```, `*fan*` or a bare name. */
function referenceOf(written: string): Reference {
  const [, role, inner = written] = /^(?:[:{](?:\w+:)*(\w+)[:}])?[`*]+(.*?)[`*]+$/.exec(written) ?? [];
  const name = /<([^<>]+)>$/.exec(inner)?.[1] ?? inner;
  return { name: bareName(name), role, isCalled: name.endsWith("()"), isShort: name.startsWith("~") };
}

/** The names in `:replace:`, or `undefined` if it holds a URL or prose. */
function namesIn(text = ""): Reference[] | undefined {
  const references = itemsOf(text.replace(/,? or /g, ","), false).map(referenceOf);
  const isName = ({ name, role }: Reference): boolean =>
    (role ? isDottedName(name) : looksLikeName(name)) && !/^(?:ref|doc|term|pep|rfc)$/.test(role ?? "");
  return references.length > 0 && references.every(isName) ? references : undefined;
}

type TargetFields = Pick<Fields, "module" | "name" | "type">;

function targetOf(
  { owners }: Directive,
  options: Options,
  kindOf: KindLookup,
  faults: string[],
): TargetFields & { domain: Domain } {
  const written = options.domain ?? owners[0]?.domain ?? "py";
  const domain = (Object.keys(DOMAINS) as Domain[]).find((each) => each === written);
  if (!domain) faults.push(`:domain: has the ${unknownName("value", written, Object.keys(DOMAINS))}`);
  if (!domain) return { domain: "none" };
  const parents = owners.filter((owner) => owner.domain === domain);
  const children = itemsOf(options.targets, domain !== "none").map(referenceOf);
  const [parent] = parents;
  // A function may stand beside its siblings, though, if they are named in full.
  const isRelative = (name: string): boolean => domain === "py" && !name.startsWith(`${parent?.module.split(".")[0]}.`);
  if (parent && /function|method/.test(parent.kind) && children.some(({ name }) => isRelative(name)))
    faults.push(`A ${parent.kind} has no children for :targets:. Use :param:, or move the directive to its parent.`);
  const targets =
    children.length === 0
      ? parents
      : children.map((child) => childOf(parent, child, domain, "param" in options, kindOf));
  const distinct = (key: keyof Target): string[] => [...new Set(targets.map((each) => each[key]).filter(Boolean))];
  const [modules, names, kinds] = [distinct("module"), distinct("name"), distinct("kind")];
  if (targets.length === 0 && (domain === "py" || !options.id))
    faults.push(`nothing of the domain \`${domain}\` is being described here. Name what is deprecated in :targets:.`);
  if (names.length > 0 && (modules.length > 1 || targets.some(({ name }) => !name)))
    faults.push("its targets are in different modules. Give each module a directive of its own.");
  if (options.param && names.length === 0 && targets.length > 0)
    faults.push(":param: needs a function, and this is a module. Name the function in :targets:.");
  const hasType = names.length > 0 && (domain === "py" || domain === "c");
  const type = hasType ? (kinds.length === 1 ? kinds[0] : "object") : undefined;
  return { domain, module: oneOrMore(modules), name: oneOrMore(names), type };
}

function childOf(
  parent: Target | undefined,
  { name, role, isCalled }: Reference,
  domain: Domain,
  hasParameter: boolean,
  kindOf: KindLookup,
): Target {
  const isCallable = isCalled || hasParameter;
  if (domain !== "py") {
    const isMember = domain === "c" && /^(?:struct|union|type)$/.test(parent?.kind ?? "") && !name.includes(".");
    const own = isMember ? `${parent?.name}.${name}` : name;
    const guess = isMember ? "member" : isCallable ? "function" : "object";
    return { domain, module: "", name: own, kind: kindOf(domain, own) ?? KINDS_BY_ROLE[role ?? ""] ?? guess };
  }
  // A name may repeat its class or its module.
  const prefixes = parent ? [qualifiedName(parent), parent.name] : [];
  const repeated = prefixes.find((prefix) => prefix && name.startsWith(`${prefix}.`));
  const isAbsolute = !parent || (!repeated && name.startsWith(`${parent.module.split(".")[0]}.`));
  const qualified = isAbsolute ? name : `${qualifiedName(parent)}.${name.slice(repeated ? repeated.length + 1 : 0)}`;
  const stated = kindOf(domain, qualified) ?? KINDS_BY_ROLE[role ?? ""];
  if (stated === "module" || !qualified.includes(".")) return { domain, module: qualified, name: "", kind: "module" };
  const module = isAbsolute ? qualified.replace(/\.(?:[A-Z]\w*\.)*[^.]+$/, "") : parent.module;
  const own = qualified.slice(module.length + 1);
  const guess = own.includes(".") ? (isCallable ? "method" : "attribute") : isCallable ? "function" : "object";
  return { domain, module, name: own, kind: stated ?? guess };
}

function tableOf(
  { deprecated, removed, content }: Directive,
  options: Options,
  target: TargetFields,
  domain: Domain,
  kindOf: KindLookup,
): Table {
  const names = (text?: string) => oneOrMore(itemsOf(text).map((each) => referenceOf(each).name));
  const types = (text?: string) =>
    oneOrMore(itemsOf(text?.replace(/ or |\|/g, ",")).map((each) => qualified(referenceOf(each), false)));
  const values = (text?: string) => oneOrMore(itemsOf(text, false).map((each) => each.replace(/^``(.*)``$/, "$1")));
  const orFalse = (text?: string) => (/^(?:false|none|no)$/i.test(text ?? "") ? false : text && referenceOf(text).name);
  const qualified = (reference: Reference, mayBeParameter: boolean): string =>
    (reference.isShort ? "~" : "") +
    (domain === "py" ? resolve(reference, target, mayBeParameter, kindOf) : reference.name);

  const replacements = namesIn(options.replace)?.map((each) => qualified(each, "param" in options));
  const prose = replacements ? undefined : options.replace;
  // Beside an `arg`, a registry takes a bare `replace.name` for the new parameter, and `--fix` renames the keyword.
  const isRename = REPLACEMENTS.filter((each) => each in options).join() === "replace-param";
  const words = [prose && (isUrl(prose) ? `\`<${prose}>\`__` : prose), options["replace-desc"]].filter(Boolean);
  return {
    id: options.id,
    arg: options.param && { name: names(options.param), type: types(options.type), value: values(options.value) },
    behavior: behaviorOf(options.behavior),
    version: { deprecated, warned: orFalse(options["warn-version"]), removed: removed ?? "tbd" },
    reason: oneOrMore(itemsOf(options.reason)),
    rationale: options["reason-desc"],
    replace: {
      name: isRename ? names(options["replace-param"]) : oneOrMore(replacements ?? []),
      description: asSentences(words as string[]),
      version: options["replace-version"],
      dropin: "dropin" in options || undefined,
      param: isRename ? undefined : names(options["replace-param"]),
      type: types(options["replace-type"]),
      value: values(options["replace-value"]),
    },
    raises: orFalse(options.warning),
    error: orFalse(options.error),
    moreinfo: options.moreinfo,
    description: content.trim() ? content.trimEnd() : undefined,
    docs: { display: options.display, automessage: "no-automessage" in options ? false : undefined },
  };
}

/** `:replace:` names a thing, which has to become advice before the sentence of `:replace-desc:` can follow it. */
function asSentences([first, second]: string[]): string | undefined {
  if (first === undefined || second === undefined) return first;
  return `${/[.!?]$/.test(first) ? first : /^[A-Z]/.test(first) ? `${first}.` : `Use ${first} instead.`} ${second}`;
}

function behaviorOf(text: string | undefined): Fields["behavior"] {
  if (text === undefined) return undefined;
  const accesses = itemsOf(text).map((item) => ACCESSES.find((access) => access === item));
  if (text === "") return "in some uses";
  return accesses.every((each) => each !== undefined) ? accesses : text;
}

/** A short name means what a cross-reference would: it is looked for in the target's class, and then in its module. */
function resolve({ name, role }: Reference, target: TargetFields, mayBeParameter: boolean, kindOf: KindLookup): string {
  const [module = "", own = ""] = [listOf(target.module)[0], listOf(target.name)[0]];
  if (role === "mod" || (mayBeParameter && !role && !name.includes("."))) return name;
  const owner = qualifiedName({ module, name: own.split(".").slice(0, -1).join(".") });
  const scopes = role === "func" ? [module] : [`${module}.${own}`, owner, module];
  const found = scopes.map((scope) => `${scope}.${name}`).find((each) => kindOf("py", each));
  if (found || name.includes(".")) return found ?? name;
  return role === "meth" || role === "attr" || mayBeParameter ? `${role === "func" ? module : owner}.${name}` : name;
}

/** `:toml:` holds the registry's fields that have no option. */
function extraFields(text: string | undefined, faults: string[]): Table {
  try {
    return text ? (parseToml(text, ":toml: line").root as Table) : {};
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    faults.push(error.message);
    return {};
  }
}

/** The fields of both, at every depth, without those that are `undefined` and the tables that are then empty. */
function mergedTables(first: Table, second: Table): Table {
  const pairs = [...new Set([...Object.keys(first), ...Object.keys(second)])].flatMap((key) => {
    const [own, other] = [first[key], second[key]];
    const value =
      isTable(own) && (isTable(other) || !other) ? mergedTables(own, (other ?? {}) as Table) : (other ?? own);
    return value === undefined || (isTable(value) && Object.keys(value).length === 0) ? [] : [[key, value]];
  });
  return Object.fromEntries(pairs);
}

const SPELLINGS = new Map([
  ...Object.entries(OPTIONS).map(([option, field]): [string, string] => [field, `:${option}:`]),
  ["version.deprecated", "the first argument"],
  ["version.removed", "the second argument"],
]);

function inTermsOfOptions(message: string): string {
  return message.replace(/`([\w.]+)`/g, (all, field: string) => SPELLINGS.get(field) ?? all);
}
