/** Entries in the one model that every origin shares. */
import { ALWAYS, type ArgumentTest, and, argument, type Condition, not, or } from "../model/condition.ts";
import {
  type Deprecation,
  type Lifecycle,
  qualifiedName,
  type Removal,
  type Replacement,
} from "../model/deprecation.ts";
import {
  ACCESSES,
  type ArgumentFields,
  type Fields,
  listOf,
  OTHER_KEYWORDS,
  REMOVAL_STATES,
  UNKNOWN_VERSION,
} from "./fields.ts";
import { parseLiteral } from "./literal.ts";
import { asPlainText, type Piece } from "./markup.ts";
import { noticeOf } from "./notice.ts";
import { argumentsOf, bareName, type Entry, type Registry, targetsOf } from "./registry.ts";

const ABSTRACT_CLASSES =
  /^(?:Mutable)?(?:Sequence|Mapping|Set)$|^(?:Iterable|Iterator|Callable|Collection|Container|Sized|Hashable|Awaitable|Coroutine|Generator)$/;

export function deprecationsOf(registry: Registry): Deprecation[] {
  return registry.entries.flatMap((entry) => deprecationsIn(entry, registry.path));
}

/** One for each target, with a notice that speaks of that target alone. */
export function deprecationsIn(entry: Entry, path: string): Deprecation[] {
  const targets = targetsOf(entry.fields).filter(({ module, name }) => module || name);
  return targets.map(({ module, name }) => deprecationAt(entry, path, module, name));
}

/** For one target of an entry. Both names are empty for an entry that has none. */
export function deprecationAt(entry: Entry, path: string, module: string, name: string): Deprecation {
  const { domain, fields, line, links } = entry;
  return {
    target: { domain, module: domain === "py" ? module : "", name, kind: name ? (fields.type ?? domain) : "module" },
    when: and(...argumentsOf(fields).map((each) => argumentCondition(each, module)), behaviorCondition(fields)),
    lifecycle: lifecycleOf(fields),
    advice: {
      message: asPlainText([
        ...noticeOf({ ...entry, fields: { ...fields, module: module || undefined, name: name || undefined } }),
        ...openingOf(fields.description),
      ]),
      reason: listOf(fields.reason).join(", "),
      replacements: replacementsOf(fields),
      url:
        [links?.byTarget[qualifiedName({ module, name })], links?.url, fields.moreinfo].find(
          (url) => typeof url === "string" && /^https?:\/\//.test(url),
        ) ?? null,
    },
    origin: { kind: "registry", path, line },
  };
}

/** The first paragraph of a description, which often says what to do. The rest is for the docs. */
function openingOf(description = ""): Piece[] {
  const [first = ""] = description.trim().split(/\n\s*\n/);
  const isProse = first !== "" && !/^(?:\.\. |>>> |[-*+] )|::?$/.test(first);
  return isProse ? [" ", { kind: "markup", text: first }] : [];
}

export function lifecycleOf(fields: Fields): Lifecycle {
  const { version, soft = false, raises } = fields;
  const deprecatedIn = version.deprecated === UNKNOWN_VERSION ? null : version.deprecated;
  const isSilent = raises === false || version.warned === false || (soft && !raises && !version.warned);
  const removal = Object.hasOwn(REMOVAL_STATES, version.removed)
    ? { state: version.removed }
    : { state: "scheduled", version: version.removed };
  // Once a default has changed, relying on it is right.
  const isAboutDefault = removal.version && argumentsOf(fields).some(({ kind }) => kind === "default");
  const endsIn = version.withdrawn ?? (isAboutDefault ? removal.version : undefined);
  return {
    deprecatedIn,
    ...(endsIn && { endsIn }),
    warnsFrom: isSilent ? false : (version.warned ?? deprecatedIn),
    removal: removal as Removal,
    soft,
    category: isSilent ? null : bareName(raises || "DeprecationWarning"),
  };
}

function replacementsOf({ replace }: Fields): Replacement[] {
  const { name, version = null, dropin = false, thirdparty = false, template = null } = replace ?? {};
  // A new name is not the whole of the change when a new argument goes with it.
  const needsArgument = (replace?.param ?? replace?.type ?? replace?.value) !== undefined && !template;
  // A template alone has no name, and is carried by a replacement with an empty one.
  return listOf(name ?? (template ? "" : undefined)).map((each, at) => ({
    name: bareName(each),
    since: version,
    dropIn: dropin && !needsArgument,
    thirdParty: thirdparty,
    template: at === 0 ? template : null,
  }));
}

function behaviorCondition({ behavior }: Fields): Condition {
  if (!behavior) return ALWAYS;
  const accesses = ACCESSES.filter((access) => listOf<string>(behavior).includes(access));
  if (accesses.length === 0) return { kind: "opaque", text: String(behavior) };
  return or(...accesses.map((access): Condition => ({ kind: "access", access })));
}

function argumentCondition(
  { name, kind, type, value, except, matches, index }: ArgumentFields,
  module: string,
): Condition {
  const constants = listOf(value).map(parseLiteral);
  const values = constants.filter((each) => each !== undefined);
  const conditionOn = (each: string): Condition => {
    if (each === OTHER_KEYWORDS) return { kind: "other-keyword", except: [] };
    const meets = (test?: ArgumentTest): Condition =>
      argument({ name: each, ...(index !== undefined && { position: index }) }, test);
    if (kind === "optional" || kind === "default") return not(meets());
    const tests = [
      ...(kind ? [meets({ kind: kind === "keyword" ? "by-keyword" : "by-position" })] : []),
      ...(matches ? [meets({ kind: "matches", pattern: matches })] : []),
      ...(type
        ? [meets({ kind: "type", types: listOf(type).map((written) => className(bareName(written), module)) })]
        : []),
    ];
    const unreadable =
      values.length < constants.length ? [and(meets(), { kind: "opaque", text: "it has that value" })] : [];
    if (constants.length > 0)
      tests.push(or(...(values.length > 0 ? [meets({ kind: "value", values })] : []), ...unreadable));
    const exempt = listOf(except)
      .map(parseLiteral)
      .map(
        (constant): Condition =>
          constant
            ? not(meets({ kind: "value", values: [constant], identical: constant.kind === "none" }))
            : { kind: "opaque", text: "it has another value" },
      );
    return and(...(tests.length > 0 ? tests : [meets()]), ...exempt);
  };
  return or(...listOf(name).map(conditionOn));
}

/** A name without a module is a built-in class, an abstract collection, or one in the entry's own module. */
function className(name: string, module: string): string {
  if (name.includes(".") || name === "None") return name;
  if (name === "NoneType") return "None";
  if (ABSTRACT_CLASSES.test(name)) return `collections.abc.${name}`;
  return /^[a-z]|^(?:Base)?Exception$/.test(name) ? `builtins.${name}` : `${module}.${name}`;
}
