/**
 * How much a notice deprecates, judged from its words. "Use `grill` instead" is about the whole of what it stands
 * under; "Passing a set is deprecated" is not. The subject of the sentence that says "is deprecated" decides.
 */
import type { Constant } from "../../model/constant.ts";
import { parseLiteral } from "../../registry/literal.ts";
import type { Notice } from "./notices.ts";
import { plainText } from "./plain-text.ts";

export type Extent =
  | { kind: "whole" }
  | { kind: "parameters"; names: string[] }
  | { kind: "values"; parameter: string; values: Constant[] }
  | { kind: "subclassing" }
  /** Something less than the whole, which only the words describe. */
  | { kind: "part"; isAboutDefault: boolean };

/** What the notice stands under. */
export interface Topic {
  /** The names that it goes by. */
  names: string[];
  isParameter: boolean;
  /** The parameters of the object, or of the object that the parameter belongs to. */
  parameters: string[];
}

const WHOLE: Extent = { kind: "whole" };

const PREDICATE =
  /(?:^| )(?:(?:is|are|was|were|ha(?:s|ve) been|will(?: be)?|should be|may be|to be) (?:(?:now|also|itself|being|an?|completely|considered|hereby|officially|soft|eventually|soon) )*(?:deprecat|remov|renam|replac|supersed|moved|obsolete|dropped|no longer|ignored|unused|discouraged|raise|go away)|(?:now )?(?:raises?|emits?) an? \W*\w*Warning|deprecated (?:in|since)\b)/i;
const ADVICE =
  /^\W*(?:(?:please|instead|just|simply|you (?:can|should|may)|users should),? )*(?:use(?! of)|prefer|call|see|switch|migrate|do not use|don't use|renamed|replaced|superseded|moved|in favou?r|no longer|removal|scheduled)\b/i;
const LABEL = /^\W*deprecated\b(?: \(?(?:since|as of|in) (?:\w+ )?v?\d[\w.]*\)?)?[^\w`'"]*/i;
/** A notice may open with just the names that it is about: "*size* and *mode*", "``send``. Replaced with ...". */
const LIST_OF_PARAMETERS = /^(?:\*\w+\*(?:,? and |, | |\.?$))+(?![a-z])/;
const LIST_OF_REPLACED = /^`+\w+`+(?:(?:,? and |, )`+\w+`+)*(?=\.? (?:replaced|removed|renamed)\b)/i;
const SINCE_VERSION = /^(?:as of|since|starting \w+|from|in) (?:\w+ )?v?\d[\w.]*,? /i;
/** Words that tell of one way of using an API. */
const MANNER =
  /^(?:if|when|unless|for|in case)\b(?! (?:you|more|further|details|new code)\b)|\b(?:passing|setting|specifying|supplying|providing|omitting|calling (?:\S+ ){1,2}with(?:out)?|support for|currently (?!\w+ed\b)\w+s|behaviou?rs?|usages?|patterns?|features?|logic|defaults?|must|requires?|now raises?|positional(?:ly)?|implicit(?:ly)?|(?:emitted|issued|raised) (?:if|when|for))\b/i;
const OF_ARGUMENTS = /\b(?:arg(?:ument)?s?|param(?:eter)?s?|keywords?|kwargs?|flags?|options?)\b/i;
/** The end of "the `text` argument to find()-type methods", unless it tells of one way of passing it. */
const OWNER_OF_ARGUMENT =
  /(?<=['"`*] (?:argument|parameter|keyword)) to (?!.*\b(?:with(?:out)?|when|if|as|by)\b).*\b(?:methods?|functions?|constructor)$/;
const OF_VALUES = /\b(?:values?|strings?|types?|inputs?)\b/i;

const ARGUMENT_WORDS =
  "arg args argument arguments param params parameter parameters keyword keywords kwarg flag flags";
const OBJECT_WORDS =
  "function functions method methods class module package subpackage submodule property attribute alias decorator helper api constant variable exception event hook fixture type name object interface accessor namespace wrapper constructor member field";
const FILLERS = "the this these it its and or both a an entire whole use of using";
const wordSet = (...lists: string[]): Set<string> => new Set(lists.join(" ").split(" "));
const AROUND_OBJECT = wordSet(FILLERS, OBJECT_WORDS, "calling importing accessing");
const AROUND_PARAMETER = wordSet(FILLERS, ARGUMENT_WORDS, "option options optional passing specifying to on for in");
const AROUND_VALUE = wordSet(FILLERS, ARGUMENT_WORDS, "option options value values passing setting to for as support");

export function extentOf(notice: Pick<Notice, "text" | "preamble" | "isAside">, topic: Topic): Extent {
  const own = notice.text.replace(LABEL, "");
  const isLabelled = own !== notice.text;
  const sentences = own
    ? sentencesOf(own).slice(0, 2)
    : sentencesOf(notice.preamble).filter((each) => /deprecat/.test(each));
  const [first = ""] = sentences;
  const part: Extent = { kind: "part", isAboutDefault: /\bdefault\b/i.test(first) };
  const listed = (LIST_OF_PARAMETERS.exec(own) ?? LIST_OF_REPLACED.exec(own))?.[0];
  if (listed) return aboutSubject(listed, topic) ?? part;
  if (!topic.isParameter && /^(?:subclassing|inheriting from)\b/i.test(first)) return { kind: "subclassing" };
  if (ADVICE.test(first)) return notice.isAside || advisesArgument(first, topic) ? part : WHOLE;

  const statement = (isLabelled ? [first] : sentences).find((each) => PREDICATE.test(each) && !ADVICE.test(each));
  if (statement !== undefined) {
    const subject = subjectOf(statement);
    const stated = aboutSubject(subject, topic);
    if (stated && stated.kind !== "whole") return stated;
    const former = formerKeyword(subject, own, topic);
    if (!stated && former) return { kind: "parameters", names: [former] };
    if (isQualified(statement) || (!stated && !isLabelled)) return part;
    if (namesTopic(subject, topic) || /^this \w+$/i.test(subject)) return WHOLE;
  }
  if (notice.isAside) return part;
  // In "Deprecated - if true, skips the check", the usual description follows the label.
  if (isLabelled)
    return /^(?:when|if(?! \W*(?:true|false|set|given)\b)|for (?!removal)|passing|using)/i.test(first) ? part : WHOLE;
  if (/\binstead of this (?:class|function|method|module)\b/.test(own)) return WHOLE;
  const mentionsPart = MANNER.test(first) || (topic.isParameter ? OF_VALUES : OF_ARGUMENTS).test(first);
  return mentionsPart && statement !== first ? part : WHOLE;
}

/** What a text says is deprecated: the subject of the first sentence that says so. */
export function subjectIn(text: string): string | undefined {
  const statement = sentencesOf(text).find((each) => PREDICATE.test(each) && !ADVICE.test(each));
  return statement === undefined ? undefined : subjectOf(statement).replace(SINCE_VERSION, "").trim();
}

/** What stands before the predicate, less a first verb phrase: "`x` has no effect and will be removed". */
function subjectOf(statement: string): string {
  const subject = statement.slice(0, PREDICATE.exec(statement)?.index).replace(/^(?:please )?note(?: that|:) /i, "");
  return subject.replace(/(?:^| )(?:is|has|does|serves|exists)\b.* (?:and|but)$/, "");
}

function sentencesOf(text: string): string[] {
  return text.slice(0, 2000).split(/(?<!\b(?:e\.g|i\.e|vs))[.;!](?: |$)/);
}

/** "… is deprecated when `x` is a list", "It is deprecated to pass …". */
function isQualified(statement: string): boolean {
  return (
    /\b(?:deprecated|ignored) (?:when|if|unless|except|with(?:out)? (?!its|no|a ?replace|replace)|on |as an? |for (?!removal|the|now)|in (?:the )?case)/i.test(
      statement,
    ) || /^it is (?:\w+ )?deprecated to\b/i.test(statement)
  );
}

/** Under the parameter `rng`, "random_state is deprecated. Use rng" is about its old name. */
function formerKeyword(subject: string, text: string, { isParameter, names: [own] }: Topic): string | undefined {
  const [name, other] = termsOf(subject).filter((term) => !AROUND_PARAMETER.has(term.toLowerCase()));
  const isAdvised = isParameter && [...text.matchAll(/\buse (?:the )?\W*(\w+)/gi)].some(([, word]) => word === own);
  return isAdvised && other === undefined && /^[a-z_]\w*$/.test(name ?? "") ? name : undefined;
}

/** "Use the `size` parameter instead" tells how to go on calling the same function. */
function advisesArgument(advice: string, topic: Topic): boolean {
  const name = /^\W*(?:please )?use (?:the )?(?:\w+ )?[`*]+(\w+)(?:=[^`]*)?[`*]+/i.exec(advice)?.[1];
  return name !== undefined && !topic.isParameter && topic.parameters.includes(name);
}

const TERM = /(\w+) ?= ?('[^']*'|"[^"]*"|[\w.-]+)|'[^']*'|"[^"]*"|-?\d[\d.]*|[\w.]+(?:\(\))?|[^\s,*\\`]/g;

function termsOf(subject: string): string[] {
  return plainText(subject.replace(SINCE_VERSION, "")).replace(/= ?`/g, "`").match(TERM) ?? [];
}

/** `Oven.toast()`, `"toast"` and `toast` name the same object. */
function nameIn(term: string): string {
  const name = term.replace(/^['"]|['".]$|\(\)$/g, "");
  return name.slice(name.lastIndexOf(".") + 1);
}

function namesTopic(subject: string, topic: Topic): boolean {
  return termsOf(subject).some((term) => topic.names.includes(nameIn(term)));
}

/** `undefined` when the subject says more than a name. */
function aboutSubject(subject: string, topic: Topic): Extent | undefined {
  const terms = termsOf(subject.replace(OWNER_OF_ARGUMENT, ""));
  const beyond = (words: Set<string>, names: string[]): string[] =>
    terms.filter((term) => !words.has(term.toLowerCase()) && !names.includes(nameIn(term)));
  const parameters = topic.parameters.filter((name) => terms.some((term) => nameIn(term) === name));
  const isCalledArgument = OF_ARGUMENTS.test(subject) && parameters.length > 0;
  if (!topic.isParameter && !isCalledArgument && isListWith(beyond(AROUND_OBJECT, topic.names), subject, topic))
    return WHOLE;
  // The function's own name may stand beside the parameter's: "`firwin` keyword argument `nyq`".
  const others = beyond(AROUND_PARAMETER, [...topic.parameters, ...topic.names]);
  const isAboutNames = others.length === 0 || (isCalledArgument && others.length === 1 && isOwner(others[0], terms));
  if (isAboutNames && topic.isParameter && (parameters.length === 0 || namesTopic(subject, topic))) return WHOLE;
  if (isAboutNames && parameters.length > 0) return { kind: "parameters", names: parameters };
  return aboutValues(beyond(AROUND_VALUE, topic.names), topic);
}

function isOwner(term: string | undefined, terms: string[]): boolean {
  const at = terms.indexOf(term ?? "");
  const isFirst = at === 0 && OF_ARGUMENTS.test(terms[1] ?? "") && !/ing$/.test(term ?? "");
  return isFirst || (at === terms.length - 1 && /^(?:to|of|on)$/.test(terms[at - 1] ?? ""));
}

/** Whether the subject is the topic, alone or listed with others, as in "`week` and `weekofyear`". */
function isListWith(others: string[], subject: string, topic: Topic): boolean {
  if (others.length === 0) return true;
  const items = subject.split(/,? and |, /);
  const isName = (item: string): boolean =>
    termsOf(item).filter((term) => !AROUND_OBJECT.has(term.toLowerCase())).length === 1;
  return items.every(isName) && namesTopic(subject, topic);
}

function aboutValues(terms: string[], topic: Topic): Extent | undefined {
  const pairs = terms.map((term) => {
    const [, name = topic.isParameter ? topic.names[0] : undefined, text = term] = /^(\w+) ?= ?(.+)$/.exec(term) ?? [];
    return { name, value: parseLiteral(text) };
  });
  const parameter = pairs[0]?.name;
  const values = pairs.flatMap(({ name, value }) =>
    name === parameter && value && value.kind !== "named" ? [value] : [],
  );
  const isKnown = parameter !== undefined && [...topic.parameters, ...topic.names].includes(parameter);
  return isKnown && values.length === terms.length ? { kind: "values", parameter, values } : undefined;
}
