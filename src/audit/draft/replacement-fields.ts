/** Of the names that were read from a message, those that exist and that do replace the target. */

import { concernsCall, isUnconditional, leavesOf, parametersOf } from "../../model/condition.ts";
import { type Deprecation, lastPart, qualifiedName } from "../../model/deprecation.ts";
import { factsIn } from "../../model/message-facts.ts";
import type { DeclaredFormal } from "../../python/index/signatures.ts";
import { type Fields, oneOrMore } from "../../registry/fields.ts";
import { contentOf, sentencesOf, statementsIn } from "../inventory/sentences.ts";
import { termsOf } from "../inventory/terms.ts";
import type { Library } from "../library/library.ts";
import { lookUp, type ResolvedName } from "../library/lookup.ts";
import { isPrivate, publicPathOf } from "../library/public-api.ts";
import { findReplacement } from "../library/replacements.ts";

/** "`heat` was renamed to", with the name that the statement is about. */
const STATEMENT_ABOUT =
  /([`'"]+[~.]?([\w.]+)(?:\(\))?[`'"]+|\b([\w.]+)\(\)|\b(\w+[._][\w.]*\w)) (?:\w+ )?(?:is|are|was|were|ha(?:s|ve) been|will be) (?:\w+ )?(?:renamed|moved|replaced|superseded)\b/;

/** "Use `copy()` to get an eager copy" helps with one way of calling a function, and does not replace the function. */
const PURPOSE = /^\W*(?:\w+ )?(?:to|for|if|when) (?!removal|new code)/;
const CONDITIONAL = /^(?:if|when) /i;
const POINTS_ELSEWHERE =
  /\b(?:use(?! of)|please import|encouraged|recommended|preferred|refer to|now (?:named|available)|renamed|moved|replaced|superseded|alias|favou?r)\b/i;

export function replacementFields(
  deprecation: Deprecation,
  signature: DeclaredFormal[] | null,
  library: Library,
): Fields["replace"] {
  const stated = statedReplacements(deprecation);
  const written = [...new Set(stated.length > 0 ? stated : loneNames(deprecation, library))].map((name) =>
    asSibling(name, deprecation),
  );
  const names = [...new Set(written.flatMap((name) => resolved(name, deprecation, library) ?? []))];
  const parameters = written.filter((name) =>
    isNewParameter(name, deprecation, signature, stated.length > 0 && names.length === 0),
  );
  // `--fix` takes `name` for a new keyword for the same argument, which it is not if only some values are deprecated.
  if (parameters.length > 0) return { [isAboutValues(deprecation) ? "param" : "name"]: oneOrMore(parameters) };
  // Some of several would be half of the advice.
  if (names.length === 0 || names.length < new Set(written.map(lastPart)).size) return undefined;
  // "Passing a string is deprecated, use `bytes`" is about the argument.
  const isAboutType = leavesOf(deprecation.when).some((each) => each.kind === "argument" && each.test.kind === "type");
  if (isAboutType && names.every((name) => /^builtins\.\w+$/.test(name)))
    return { type: oneOrMore(names.map(lastPart)) };
  const { modules } = library.catalog.sources;
  const isForeign = (name: string): boolean => {
    const top = name.split(".")[0] ?? "";
    return (
      modules.resolve(top)?.home !== "stdlib" &&
      library.catalog.registries.packages.named(top).name !==
        library.catalog.registries.packages.named(deprecation.target.module.split(".")[0] ?? "").name
    );
  };
  return { name: oneOrMore(names), ...(names.every(isForeign) && { thirdparty: true }) };
}

/** The names in a message, less those that it mentions in passing. */
export function statedReplacements({ target, when, advice }: Deprecation): string[] {
  const own = [...qualifiedName(target).split("."), ...parametersOf(when)];
  const isInPassing = (sentence: string, name: string): boolean => {
    if (/\binstead\b|\bfavou?r\b/i.test(sentence)) return CONDITIONAL.test(sentence) && !isUnconditional(when);
    const [, , ...subjects] = STATEMENT_ABOUT.exec(sentence) ?? [];
    const subject = subjects.find(Boolean);
    if (subject !== undefined) return !own.includes(lastPart(subject));
    return PURPOSE.test(sentence.slice(sentence.indexOf(name) + name.length)) && !isUnconditional(when);
  };
  return advice.replacements
    .map(({ name }) => name)
    .filter((name) => {
      const mentions = sentencesOf(advice.message).filter((sentence) =>
        factsIn(sentence, null).replacements.includes(name),
      );
      return mentions.length === 0 || !mentions.every((sentence) => isInPassing(sentence, lastPart(name)));
    });
}

/** The one word that a statement such as "use timeout argument" has beyond the usual ones. It counts if it exists. */
function loneNames(deprecation: Deprecation, library: Library): string[] {
  const { target, when, advice } = deprecation;
  const own = lastPart(qualifiedName(target));
  // The same name in another module is the replacement, where something has moved.
  const isOld = (word: string): boolean =>
    /^\d/.test(word) || (lastPart(word) === own && (word === own || !resolved(word, deprecation, library)));
  return statementsIn(advice.message)
    .flatMap((each) => each.split("; "))
    .filter((each) => POINTS_ELSEWHERE.test(each))
    .map((each) => contentOf(each, parametersOf(when)).filter((word) => !isOld(word)))
    .flatMap((words) => (words.length === 1 ? words : []));
}

/** In "`Series.dt.weekday` is deprecated, use `Series.dt.day`", the new name stands beside the old, wherever that is. */
function asSibling(written: string, { target, when, advice }: Deprecation): string {
  const owner = written.slice(0, written.lastIndexOf(".") + 1);
  const own = lastPart(target.name);
  // Docs write a parameter as `Table.must_exist`.
  if (parametersOf(when).length > 0 && !advice.message?.includes(`${written}(`) && `.${owner}`.endsWith(`.${own}.`))
    return lastPart(written);
  const names: string[] = advice.message?.match(/\w[\w.]*\w/g) ?? [];
  return owner && target.name.includes(".") && names.includes(owner + own)
    ? qualifiedName(target).slice(0, -own.length) + lastPart(written)
    : written;
}

/** `mayBeUndeclared`: the message clearly names it and the library has no such object, so `**kwargs` may take it. */
function isNewParameter(
  name: string,
  deprecation: Deprecation,
  signature: DeclaredFormal[] | null,
  mayBeUndeclared: boolean,
): boolean {
  const { when, advice } = deprecation;
  const old = parametersOf(when).filter((each) => !each.startsWith("*"));
  if (old.length === 0 || old.includes(name) || name.includes(".") || !signature) return false;
  if (advice.message?.includes(`${name}(`)) return false;
  const isPlain =
    old.length === 1 && !isAboutValues(deprecation) && leavesOf(when).every(({ kind }) => kind !== "opaque");
  const mayBeKeyword = isPlain && mayBeUndeclared && /^[a-z]\w*$/.test(name);
  return signature.some((each) => each.name === name || (each.kind === "kwargs" && mayBeKeyword));
}

function isAboutValues({ when }: Deprecation): boolean {
  // `fan is not None` is about passing it at all.
  return (termsOf(when) ?? [])
    .flat()
    .some((each) => each.kind === "argument" && /^(?:type|value|matches)$/.test(each.test.kind));
}

function resolved(written: string, { target, when }: Deprecation, library: Library): string | undefined {
  const { namespaces } = library.catalog;
  // `asyncio.run` is that, although the module that names it has also imported `asyncio`.
  const absolute = written.includes(".") ? lookUp(namespaces, written) : undefined;
  // Docs often begin a name with a short form of its module, as in `_orm.Session.get` or `np.full`.
  const spellings = [written, ...(written.includes(".") ? [written.slice(written.indexOf(".") + 1)] : [])];
  const candidates = [
    ...(absolute ? [{ name: written, lookup: absolute }] : []),
    ...spellings
      .filter((each) => each === written || written.startsWith("_") || isAbbreviation(written, target.module))
      .map((each) => findReplacement(namespaces, target, each)),
  ];
  const found = candidates.find(({ lookup }) => lookup.state === "present");
  if (found?.lookup.state !== "present") return undefined;
  // A word such as `copy` or `size` is often the name of a module or an attribute too, and neither replaces an argument.
  const isCallable = /function|method|class/.test(found.lookup.kind);
  if (!isCallable && !written.includes(".") && concernsCall(when)) return undefined;
  // "It has moved to `oven.tools`" means the same name in that module.
  const moved = found.lookup.module && target.name ? `${found.name}.${target.name}` : undefined;
  const isMoved = moved !== undefined && lookUp(namespaces, moved).state === "present";
  const name = isMoved ? moved : publicName(found.name, found.lookup, library);
  return name === qualifiedName(target) ? undefined : name;
}

/** Whether a dotted name begins with some letters of the package's name, in their order. */
function isAbbreviation(written: string, module: string): boolean {
  const letters = [...(written.split(".")[0] ?? "")];
  return letters.length <= 3 && new RegExp(`^${letters.join("\\w*")}`).test(module);
}

/** The public name of a replacement. A message may use a name that its own module merely imported. */
function publicName(written: string, { definitions, names }: ResolvedName, library: Library): string {
  const module = library.modules.find(({ source }) => source === definitions.at(-1)?.file)?.name;
  const defined = definitions.at(-1)?.name ?? "";
  if (module === undefined || !names.includes(defined) || lastPart(defined) !== lastPart(written)) return written;
  const name = qualifiedName(publicPathOf(library, { module, name: defined.slice(module.length + 1) }));
  return isPrivate(name) || (!isPrivate(written) && name.length >= written.length) ? written : name;
}
