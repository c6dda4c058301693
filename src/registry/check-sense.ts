/** What the fields of an entry require of each other. It also reads entries with faults of shape, to tell all at once. */
import type { Domain } from "../model/deprecation.ts";
import { unknownName } from "../model/unknown-name.ts";
import { compareVersions, isVersion } from "../model/version.ts";
import type { Reporter } from "./check-shape.ts";
import { isTable, type Table } from "./documents.ts";
import { listOf, OTHER_KEYWORDS, OTHER_POSITIONS, REMOVAL_STATES, UNKNOWN_VERSION } from "./fields.ts";
import { parseLiteral } from "./literal.ts";

const IDENTIFIER = String.raw`[\p{ID_Start}_]\p{ID_Continue}*`;
const DOTTED_NAME = new RegExp(`^${IDENTIFIER}(?:\\.${IDENTIFIER})*$`, "u");
const PYTHON_TYPES = [
  ...["module", "package", "function", "decorator", "class", "exception", "type", "data", "constant", "variable"],
  ...["method", "classmethod", "staticmethod", "property", "attribute", "enum", "enum_member", "alias", "object"],
];

export function isDottedName(text: string): boolean {
  return DOTTED_NAME.test(text);
}

export function checkSense(domain: Domain, entry: Table, report: Reporter): void {
  checkTarget(domain, entry, report);
  checkArguments(entry, report);
  checkVersions(entry, report);
  if (entry.behavior && entry.id === undefined) {
    report.error(["behavior"], 'an entry with a `behavior` needs an `id`. Add one, such as id = "open-while-hot".');
  }
  if (typeof entry.id === "string" && /\s/.test(entry.id.trim())) {
    report.error(["id"], "an `id` cannot hold spaces, as docs link to it. Use hyphens.");
  }
  if (listOf(entry.reason).includes("other") && entry.rationale === undefined) {
    report.error(["reason"], 'the reason "other" needs a `rationale`. Add one phrase that says why.');
  }
  const { dropin, name, template, param, type, value } = tableAt(entry, "replace");
  const isArgumentAlone =
    [param, type, value].some((each) => each !== undefined) &&
    [param, type, value].every((each) => listOf(each).length < 2);
  if (dropin === true && listOf(name).length !== 1 && !((template || isArgumentAlone) && name === undefined)) {
    report.error(["replace", "dropin"], "a drop-in needs exactly one `replace.name`. Name it, or remove `dropin`.");
  }
}

function tableAt(entry: Table, key: string): Table {
  const value = entry[key];
  return isTable(value) ? value : {};
}

function textsOf(value: unknown): string[] {
  return listOf(value).flatMap((each) => (typeof each === "string" && each.trim() ? [each.trim()] : []));
}

function checkTarget(domain: Domain, entry: Table, report: Reporter): void {
  const { module, name, type } = entry;
  if (domain === "py" && module === undefined)
    report.error([], '`module` is missing. Add it, such as module = "oven".');
  if (domain !== "py" && name === undefined && entry.id === undefined) {
    report.error([], "`name` is missing. Add it, or an `id` if nothing can be named.");
  }
  if (domain !== "py" && domain !== "c") return;
  if (name !== undefined && type === undefined) {
    report.error(["name"], '`type` is missing. Add what the name is, such as type = "function".');
  }
  if (domain !== "py") return;
  for (const field of ["module", "name"]) {
    for (const odd of textsOf(entry[field]).filter((each) => !isDottedName(each))) {
      report.error([field], `\`${field}\` "${odd}" is not a Python name. Write it with dots only, as in a.b.`);
    }
  }
  if (typeof type !== "string") return;
  if (!PYTHON_TYPES.includes(type)) report.warn(["type"], unknownName("type", type, PYTHON_TYPES));
  else if (name === undefined && type !== "module" && type !== "package") {
    report.error(
      ["type"],
      `\`type\` is "${type}" and there is no \`name\`, so the whole module would be meant. Add it.`,
    );
  }
}

function isPattern(text: string): boolean {
  try {
    return Boolean(new RegExp(text));
  } catch {
    return false;
  }
}

function namesGiven(fields: Table): string {
  return Object.keys(fields)
    .flatMap((key) => (fields[key] === undefined ? [] : `\`${key}\``))
    .join(" and ");
}

function checkArguments(entry: Table, report: Reporter): void {
  for (const field of ["arg", "args"]) {
    for (const { name, kind, type, value, except, matches, index } of listOf(entry[field]).filter(isTable)) {
      if (entry.name === undefined) report.error([field], `\`${field}\` needs a \`name\`: add the function's.`);
      const tests = namesGiven({ type, value, except, matches });
      if ((kind === "optional" || kind === "default") && tests) {
        report.error([field], `the kind "${kind}" is about omitting the argument. Remove its ${tests}.`);
      }
      const narrowing = namesGiven({ kind, type, value, except, matches, index });
      if (textsOf(name).includes(OTHER_KEYWORDS) && (narrowing || listOf(name).length > 1)) {
        const mend = narrowing ? `Remove its ${narrowing}` : "Give the named parameters an entry of their own";
        report.error([field], `"${OTHER_KEYWORDS}" stands alone, for any keyword that the signature lacks. ${mend}.`);
      }
      if (textsOf(name).includes(OTHER_POSITIONS) && (narrowing !== "`index`" || listOf(name).length > 1)) {
        report.error(
          [field],
          `"${OTHER_POSITIONS}" takes an \`index\` and nothing else: the first position that counts.`,
        );
      }
      if (typeof matches === "string" && !isPattern(matches)) {
        report.error([field, "matches"], "`matches` is not a regular expression. Check its brackets and backslashes.");
      }
      if (index !== undefined && listOf(name).length > 1) {
        report.error([field, "index"], "`index` is the position of one parameter. Give each its own entry.");
      }
      for (const odd of textsOf(name).filter(
        (each) => each !== OTHER_KEYWORDS && each !== OTHER_POSITIONS && !isDottedName(each),
      )) {
        report.error([field, "name"], `"${odd}" is not the name of a parameter. Write it without stars or spaces.`);
      }
      for (const odd of [...textsOf(value), ...textsOf(except)].filter((each) => !parseLiteral(each))) {
        const mend = isDottedName(odd) ? ` For a string, write "'${odd}'".` : "";
        report.warn([field, "value"], `${odd} is not a simple Python literal, so findings are only possible.${mend}`);
      }
    }
  }
}

function checkVersions(entry: Table, report: Reporter): void {
  const read = (table: string, key: string, words: string[] = []): string | undefined => {
    const [value] = textsOf(tableAt(entry, table)[key]);
    if (value === undefined || words.includes(value)) return undefined;
    if (isVersion(value)) return value;
    const choices = ['one such as "2.1"', ...words.map((word) => `"${word}"`)].join(", or ");
    report.error([table, key], `\`${table}.${key}\` "${value}" is not a version. Write ${choices}.`);
    return undefined;
  };
  const deprecated = read("version", "deprecated", [UNKNOWN_VERSION]);
  const warned = read("version", "warned");
  const removed = read("version", "removed", Object.keys(REMOVAL_STATES));
  const withdrawn = read("version", "withdrawn");
  read("replace", "version");
  const order = (key: string, later: string | undefined, earlier: string | undefined, what: string): void => {
    if (!later || !earlier || compareVersions(later, earlier) >= 0) return;
    const mend = compareVersions(`${later}0`, earlier) >= 0 ? `Did you mean ${later}0?` : "Correct one of the two.";
    report.error(["version", key], `\`version.${key}\` (${later}) is before ${what} (${earlier}). ${mend}`);
  };
  order("removed", removed, deprecated, "the deprecation");
  order("withdrawn", withdrawn, deprecated, "the deprecation");
  if (withdrawn && removed) {
    report.error(["version", "withdrawn"], 'a withdrawn deprecation has no removal. Write removed = "notplanned".');
  }
  order("warned", warned, deprecated, "the deprecation");
  order("removed", removed, warned === deprecated ? undefined : warned, "the first warning");
  if (entry.soft === true && removed) {
    report.error(["soft"], 'a soft deprecation has no removal. Remove `soft`, or write removed = "notplanned".');
  }
  if (entry.raises === false && warned) {
    report.error(["raises"], "`raises` is false, yet `version.warned` says when it warns. Remove one of the two.");
  }
}
