/** The one wording of an entry, for the terminal, the editor and the docs. */

import { lastPart } from "../model/deprecation.ts";
import { isVersion } from "../model/version.ts";
import {
  type ArgumentFields,
  type Fields,
  listOf,
  OTHER_KEYWORDS,
  OTHER_POSITIONS,
  UNKNOWN_VERSION,
} from "./fields.ts";
import { asPlainText, type Piece } from "./markup.ts";
import { joined, nounOf, reference, sentence, sentences, series, written } from "./phrases.ts";
import { argumentsOf, bareName, type Entry } from "./registry.ts";

const TO_BE_REMOVED = ", to be removed in version ";
const REMOVED = ", removed in version ";

const TO_CHANGE = ", to change in version ";
const CHANGED = ", changed in version ";

const REMOVALS: Record<string, string> = {
  notscheduled: "removal not yet scheduled",
  notplanned: "no removal planned",
  tbd: "removal to be decided",
};

const ACCESS_VERBS: Record<string, string> = {
  get: "getting",
  set: "setting",
  del: "deleting",
  call: "calling",
  subclass: "subclassing",
};
/** The heading, then what exactly is deprecated, then the advice. `isRemoved` puts the removal in the past. */
export function noticeOf(entry: Entry, isRemoved = false): Piece[] {
  return [`${headingOf(entry.fields, isRemoved)}: `, ...bodyOf(entry)];
}

/** A notice that was worded beforehand, for a version in which the removal has happened. */
export function afterRemoval(notice: string): string {
  return notice.replace(TO_BE_REMOVED, REMOVED).replace(/^To be removed/, "Removed");
}

export function reasonOf({ reason, rationale = "" }: Fields): string {
  return listOf(reason)
    .map((each) => (each === "other" ? asPlainText([{ kind: "markup", text: rationale }]) : each))
    .join(", ");
}

export function headingOf(fields: Fields, isRemoved: boolean): string {
  const { version, soft } = fields;
  const why = ` (${reasonOf(fields)})`;
  if (version.deprecated === version.removed)
    return `${isRemoved ? "Removed" : "To be removed"} in version ${version.removed}${why}`;
  const since = version.deprecated === UNKNOWN_VERSION ? "" : ` in version ${version.deprecated}`;
  const isAboutDefault = argumentsOf(fields).some(({ kind }) => kind === "default");
  const [coming, past] = isAboutDefault ? [TO_CHANGE, CHANGED] : [TO_BE_REMOVED, REMOVED];
  const removal = isVersion(version.removed)
    ? `${isRemoved ? past : coming}${version.removed}`
    : `, ${version.withdrawn ? `withdrawn in version ${version.withdrawn}` : REMOVALS[version.removed]}`;
  return `${soft ? "Soft-deprecated" : "Deprecated"}${since}${why}${removal}`;
}

export function bodyOf(entry: Entry): Piece[] {
  const { rationale, reason } = entry.fields;
  const why: Piece[] = rationale && !listOf(reason).includes("other") ? [{ kind: "markup", text: rationale }] : [];
  return sentences([subjectOf(entry), why, ...adviceOf(entry)]);
}

/** The parts of a notice for the cells of a table. There, no heading says which module a name is in. */
export function cellsOf(entry: Entry): { subject: Piece[]; advice: Piece[] } {
  const { domain, fields } = entry;
  const [only, ...others] = listOf(fields.module);
  const prefix = domain === "py" && only && only !== "builtins" && others.length === 0 ? `${only}.` : "";
  const inFull = new Map(listOf(fields.name).map((name) => [`${only}.${name}`, `${prefix}${name}`]));
  const qualify = (piece: Piece): Piece => {
    if (typeof piece === "string" || piece.kind !== "code") return piece;
    const name = inFull.get(piece.link?.name ?? "");
    return name ? { ...piece, text: piece.text.endsWith("()") ? `${name}()` : name } : piece;
  };
  return { subject: sentence(subjectOf(entry).map(qualify)), advice: sentences(adviceOf(entry)) };
}

/** What exactly is deprecated, as a phrase: "passing the *fan* parameter of the `bake()` function". */
function subjectOf(entry: Entry): Piece[] {
  const { behavior } = entry.fields;
  const target = targetPhrase(entry);
  const args = argumentsOf(entry.fields).map(argumentPhrase);
  const verbs = listOf(behavior || undefined).flatMap((each) => ACCESS_VERBS[each] ?? []);
  const prose: Piece[] =
    typeof behavior === "string" && verbs.length === 0 ? [" ", { kind: "markup", text: behavior }] : [];
  if (target.length === 0) return prose.length > 0 ? prose.slice(1) : [entry.id];
  const exempt = argumentsOf(entry.fields).flatMap(({ except }) => valuePhrases(except));
  const unless = exempt.length > 0 ? [", unless it is ", ...series(exempt, "or")] : [];
  const isCount = argumentsOf(entry.fields).at(-1)?.name === OTHER_POSITIONS;
  if (args.length > 0) return [...series(args, "and"), isCount ? " to " : " of ", ...target, ...prose, ...unless];
  return verbs.length > 0
    ? [
        ...series(
          verbs.map((verb) => [verb]),
          "or",
        ),
        " ",
        ...target,
      ]
    : [...target, ...prose];
}

function targetPhrase({ domain, fields }: Entry): Piece[] {
  const modules = listOf(fields.module);
  const names = listOf(fields.name);
  const asModule = (name: string): Piece[] => [reference(domain, "module", name, name)];
  if (names.length === 0)
    return modules.length === 0
      ? []
      : ["the ", ...series(modules.map(asModule), "and"), nounOf("module", modules.length)];
  const type = fields.type ?? (domain === "envvar" ? domain : "");
  const shown = names.map((name) => {
    const text = domain === "py" && names.length === 1 && !/\.__\w+__$/.test(name) ? lastPart(name) : name;
    return [reference(domain, type, domain === "py" ? `${modules[0]}.${name}` : name, text)];
  });
  const homes = modules.length > 1 ? [" in ", ...series(modules.map(asModule), "and")] : [];
  return [type ? "the " : "", ...series(shown, "and"), nounOf(type, names.length), ...homes].filter(
    (piece) => piece !== "",
  );
}

function argumentPhrase({ name, kind, type, value, matches, index = 0 }: ArgumentFields): Piece[] {
  const names = listOf(name);
  if (names.includes(OTHER_KEYWORDS)) return ["passing keyword arguments beyond the named parameters"];
  if (names.includes(OTHER_POSITIONS))
    return [
      index === 0
        ? "passing positional arguments"
        : `passing more than ${index} positional argument${index === 1 ? "" : "s"}`,
    ];
  const parameters = [
    "the ",
    ...series(
      names.map((text): Piece[] => [{ kind: "emphasis", text }]),
      names.length > 1 && (kind || type || value !== undefined || matches) ? "or" : "and",
    ),
    nounOf("parameter", names.length),
  ];
  if (kind === "optional") return ["omitting ", ...parameters, ", which will be required,"];
  if (kind === "default") return ["relying on the default, which will change, of ", ...parameters];
  const way = kind === undefined ? "" : kind === "keyword" ? " by keyword" : " by position";
  const values = valuePhrases(value);
  if (matches) return [`passing certain strings${way} to `, ...parameters];
  if (values.length > 0) return ["passing ", ...series(values, "or"), `${way} to `, ...parameters];
  if (type)
    return [
      "passing an argument of type ",
      ...series(
        listOf(type).map((each) => [written("py", "class", each)]),
        "or",
      ),
      `${way} to `,
      ...parameters,
    ];
  return way ? [`passing an argument${way} to `, ...parameters] : parameters;
}

function valuePhrases(value: ArgumentFields["value"]): Piece[][] {
  return listOf(value).map((each) => [
    { kind: "code", text: typeof each === "boolean" ? (each ? "True" : "False") : String(each) },
  ]);
}

/** The argument to pass instead, as a phrase: "`'gas'` for the *mode* parameter". Empty if the entry names none. */
function newArgumentPhrase({ param, type, value }: NonNullable<Fields["replace"]>): Piece[] {
  const types = listOf(type).map((each) => [written("py", "class", each)]);
  const names = listOf(param).map((text): Piece[] => [{ kind: "emphasis", text }]);
  const given = [
    ...valuePhrases(value),
    ...(types.length > 0 ? [["an argument of type ", ...series(types, "or")]] : []),
  ];
  const parameter = names.length > 0 ? ["the ", ...series(names, "or"), " parameter"] : [];
  return joined(
    [series(given, "or"), parameter].filter((part) => part.length > 0),
    " for ",
  );
}

function adviceOf({ domain, fields }: Entry): Piece[][] {
  const { name, description, version, dropin, thirdparty, template } = fields.replace ?? {};
  const isRename = !template || /^\s*rename\s*$/m.test(template);
  const names = listOf(name);
  const args = argumentsOf(fields);
  const notes = [...(thirdparty ? ["from another package"] : []), ...(version ? [`added in version ${version}`] : [])];
  const tail = `${notes.length > 0 ? ` (${notes.join(", ")})` : ""}${isRename && dropin ? ", which is a drop-in replacement" : ""}`;
  const words: Piece[] = description ? [{ kind: "markup", text: description }] : [];
  const argument = newArgumentPhrase(fields.replace ?? {});
  if (names.length === 0 && argument.length > 0) return [["pass ", ...argument, ` instead${tail}`], words];
  if (names.length === 0) {
    // "a list of trays" is what to use, and "Pass a list." is advice already.
    const isPhrase =
      /^(?:an?|the|its|one) |^[`:*]/.test(description ?? "") && !/\binstead\b|\.$/.test(description ?? "");
    return [isPhrase ? ["use ", ...words, ` instead${tail}`] : words];
  }
  const list = (type: string): Piece[] =>
    series(
      names.map((each) => [written(domain, type, each)]),
      "or",
    );
  if (argument.length > 0) return [["use ", ...list(""), " with ", ...argument, ` instead${tail}`], words];
  const isType = (each: string): boolean =>
    /(?:^|[.~])(?:[A-Z][a-z]\w*|str|bytes|int|float|bool|list|tuple|dict|set)$/.test(each);
  if (args.some(({ type }) => type) && names.every(isType))
    return [["pass an argument of type ", ...list("class"), ` instead${tail}`], words];
  if (args.length > 0 && names.every((each) => /^\w+$/.test(each))) {
    return [
      [
        "use the ",
        ...series(
          names.map((text): Piece[] => [{ kind: "emphasis", text }]),
          "or",
        ),
        ` parameter instead${tail}`,
      ],
      words,
    ];
  }
  // "The `float` variable. Use the `float` variable instead" would say nothing.
  if (names.every((each) => listOf(fields.name).some((own) => bareName(each) === `builtins.${own}`)))
    return [["use the built-in ", ...list(""), ` instead${tail}`], words];
  // Only a drop-in is sure to be of the same kind, such as a method.
  const type = dropin && isRename && args.length === 0 ? (fields.name ? (fields.type ?? "") : "module") : "";
  return [[type ? "use the " : "use ", ...list(type), `${nounOf(type, 1)} instead${tail}`], words];
}
