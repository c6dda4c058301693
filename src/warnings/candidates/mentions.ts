import { memo } from "../../model/maps.ts";
import { type Leads, patternFor } from "./leads.ts";
import type { Mention } from "./sites.ts";

const SEED_STEM = /arn|eprecat/g;
const SEED_WORD = /[Ww]arn|[Dd]eprecat/;
/** These speak of warnings and give none. */
const HARMLESS = /Warning$|^(?:catch_|filter|reset|show|format)?warnings?$/;
const BASES = /(class +\w+(?:\[[^\]]*\])?\s*\()([^:]*)/y;
const WORD_CHARACTER = /\w/;

/** The names that speak of warnings, where they are called, applied or renamed. */
export function seedsIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  SEED_STEM.lastIndex = 0;
  for (let found = SEED_STEM.exec(text); found; found = SEED_STEM.exec(text)) {
    let [offset, end] = [found.index, found.index];
    while (WORD_CHARACTER.test(text.charAt(offset - 1))) offset--;
    while (WORD_CHARACTER.test(text.charAt(end))) end++;
    SEED_STEM.lastIndex = end;
    const name = text.slice(offset, end);
    if (SEED_WORD.test(name) && !HARMLESS.test(name) && isUsed(text, offset, end)) mentions.push({ name, offset });
  }
  return mentions;
}

/** The functions that a text defines and that speak of warnings, apart from any that stands in for the built-in ones. */
export function ownSeedsIn(text: string): string[] {
  const isDefined = ({ name, offset }: Mention): boolean =>
    text.endsWith("def ", offset) && !/^(?:warn|deprecated)$/.test(name);
  return seedsIn(text)
    .filter(isDefined)
    .map(({ name }) => name);
}

/** Calls such as `super().where(...)` of the methods that warn. */
export function overridesIn(text: string, methods: ReadonlySet<string>): Mention[] {
  const calls = methods.size > 0 ? [...text.matchAll(/super\([\w, ]*\)\.(\w+)\(/g)] : [];
  return calls.flatMap(({ 1: name = "", index }) =>
    methods.has(name) ? [{ name: `super ${name}`, offset: index }] : [],
  );
}

function isUsed(text: string, start: number, end: number): boolean {
  const [before, after] = [text.slice(Math.max(0, start - 60), start), text.slice(end, end + 40)];
  if (/^(?:\(| as |\.\w+\()/.test(after) || /@[\w.]*$/.test(before)) return true;
  return (
    /(?:partial(?:method)?\(\s*|\w = |metaclass=|class \w+\()[\w.]*$/.test(before) &&
    /^[ \t]*(?:[,)\r\n]|$)/.test(after)
  );
}

/** One pass over a text for all the names, where they are used as `seedsIn` has it or are bases. `known` keeps the bases of each text. */
export function finderFor(
  names: string[],
  leads: Leads,
  known = new Map<string, Mention[]>(),
): (text: string) => Mention[] {
  const bases = new Set(names.filter((name) => leads.isOnlyBase(name)));
  const others = names.filter((name) => !bases.has(name));
  const pattern = new RegExp(patternFor(others), "g");
  return (text) => {
    const mentions = bases.size > 0 ? memo(known, text, () => basesIn(text)).filter(({ name }) => bases.has(name)) : [];
    for (const { 0: name, index: offset } of others.length > 0 ? text.matchAll(pattern) : []) {
      const end = offset + name.length;
      const mayBeBase =
        /^[A-Z_]/.test(name) &&
        /[(,.]\s*$/.test(text.slice(Math.max(0, offset - 20), offset)) &&
        /^\s*[,)[]/.test(text.slice(end, end + 20));
      if (mayBeBase || isUsed(text, offset, end)) mentions.push({ name, offset });
    }
    return mentions;
  };
}

/** The names in the headers of classes, and those that are renamed. A package may have a thousand bases that lead on. */
function basesIn(text: string): Mention[] {
  const mentions: Mention[] = [];
  for (let at = text.indexOf("class "); at >= 0; at = text.indexOf("class ", at + 1)) {
    BASES.lastIndex = at;
    const [, opening = "", list = ""] = BASES.exec(text) ?? [];
    for (const { 0: name, index } of list.matchAll(/\w+/g))
      mentions.push({ name, offset: at + opening.length + index });
  }
  for (let end = text.indexOf(" as "); end >= 0; end = text.indexOf(" as ", end + 1)) {
    let offset = end;
    while (WORD_CHARACTER.test(text.charAt(offset - 1))) offset--;
    mentions.push({ name: text.slice(offset, end), offset });
  }
  return mentions;
}
