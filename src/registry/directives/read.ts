/**
 * A Sphinx `deprecated` or `deprecated-removed` directive with options, as the fields of an entry. Both a docs build and
 * `sundown list` come through here, so they agree on what each option means.
 */
import { type Domain, qualifiedName } from "../../model/deprecation.ts";
import { InputError } from "../../model/errors.ts";
import { isTable, parseToml, type Table } from "../documents.ts";
import { ACCESSES, ENTRY, type Fields, listOf, oneOrMore } from "../fields.ts";
import { faultsOfEntry } from "../read-entries.ts";
import { isUrl } from "../render/writer.ts";
import type { Directive, KindLookup } from "./directive.ts";
import { inTermsOfOptions, type Options, optionsOf, REPLACEMENTS, wrongCombinations } from "./options.ts";
import { itemsOf, namesIn, type Reference, referenceOf } from "./references.ts";
import { type TargetFields, targetOf } from "./targets.ts";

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

/** `:replace: a list` becomes "Use a list instead.", so that the sentence of `:replace-desc:` can follow. */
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
