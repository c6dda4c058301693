import { compareVersions, isVersion } from "./version.ts";

/** What a deprecation's own words state. A field is empty when they leave any doubt. */
export interface Facts {
  deprecatedIn: string | null;
  removedIn: string | null;
  replacements: string[];
}

/** Reads the versions and replacements out of a message or a docstring, and out of the name of the warning's class. */
export function factsIn(message: string, category: string | null): Facts {
  const text = message.slice(0, MAX_LENGTH).replace(/\s+/g, " ");
  const named = category?.split(".").at(-1) ?? "";
  const deprecatedIn = versionIn(text, DEPRECATED_IN) ?? versionInName(named, SINCE_NAME);
  const removal = versionIn(text, REMOVED_IN) ?? versionInName(named, REMOVED_NAME);
  const isInOrder = removal === null || deprecatedIn === null || compareVersions(deprecatedIn, removal) < 0;
  return { deprecatedIn, removedIn: isInOrder ? removal : null, replacements: replacementsIn(text) };
}

const MAX_LENGTH = 4000;

/** `3.12`, `SciPy 1.17.0`, `version 2`, `Pydantic V2.0`. What follows must not make it a date or a period. */
const VERSION = String.raw`(?:the )?(?:(?!a |an |about |around )[a-z][\w-]*[ -])?(?:(?:version|release) )?[\x60'"(]*v?(\d+(?:\.\d+)*(?:(?:a|b|rc)\d+)?)(?:\.x)?(?![\w-]|\.\w| (?:more |minor |major )?(?:releases|versions|months?|years?|days?|weeks?)\b)`;
const FROM = "(?:starting (?:in|with|from|at)|beginning (?:in|with)|as of|since|from|in|with)";
const GONE =
  "(?:removed|removal|dropped|deleted|go away|disappear|stop working|cease to work|unsupported|no longer (?:be )?(?:work|available|supported|accepted|allowed)|(?:raise|be|become|result in|throw) (?:an? )?(?:hard )?[\\w`]*(?:error|exception)`*|error|won't be supported(?: any ?more)?)";

const DEPRECATED_IN = [
  new RegExp(String.raw`(?<!(?:will|to|may) be (?:\w+ )?)\bdeprecated,? \(?${FROM}:? ${VERSION}`, "gi"),
  new RegExp(String.raw`(?:\(deprecated |\bdeprecated \()(?=(?:\w+ )?v?\d+\.\d)${VERSION}\)`, "gi"),
  new RegExp(
    String.raw`\b(?:is|was|were|been) (?:renamed to|deprecated (?:from|in favou?r of)) (?![a-z]+ v?\d)\S+ ${FROM} ${VERSION}`,
    "gi",
  ),
  new RegExp(String.raw`\.\. deprecated(?:-removed)?:: ${VERSION}`, "gi"),
  new RegExp(
    String.raw`\b(?:as of|since|starting (?:in|with|from)) ${VERSION},? (?:(?!\. |\bwill\b).){0,100}?\bdeprecated`,
    "gi",
  ),
];

const REMOVED_IN = [
  new RegExp(
    String.raw`(?<!(?:\bnot|never|n't|\bwas|\bwere|\bbeen) (?:be )?)\b${GONE}(?: (?:entirely|completely|altogether))?(?: from [\w.]+)? (?:(?:${FROM}|by|for|at) |(?=[a-z]+ \d+\.\d))${VERSION}`,
    "gi",
  ),
  new RegExp(String.raw`\.\. deprecated-removed:: \S+ ${VERSION}`, "gi"),
  new RegExp(
    String.raw`(?:^|[.;,] )${FROM} ${VERSION},? (?:(?!\. |\bdeprecated\b).){0,80}?\bwill (?:be )?${GONE}`,
    "gi",
  ),
];

/** The one version that the patterns find. Two different ones are about two different things. */
function versionIn(text: string, patterns: RegExp[]): string | null {
  const found = patterns.flatMap((pattern) => [...text.matchAll(pattern)].map(([, version = ""]) => version));
  const versions = found.filter((version) => isVersion(version) && !/^(?:19|20)\d\d$/.test(version));
  const [first] = versions;
  return first !== undefined && versions.every((other) => compareVersions(first, other) === 0) ? first : null;
}

const SINCE_NAME = /(?:Deprecated(?:Since|In)|Since)[A-Za-z]*?(\d+(?:_\d+)*)(?:[A-Z][A-Za-z]*)?$/;
const REMOVED_NAME =
  /(?:RemovedIn[A-Za-z]*?|^(?![A-Za-z]*(?:Since|Deprecat))[A-Z][a-z]+(?=\dWarning$))(\d+(?:_\d+)*)(?:[A-Z][A-Za-z]*)?$/;

function versionInName(name: string, pattern: RegExp): string | null {
  const digits = pattern.exec(name)?.[1];
  if (digits === undefined) return null;
  if (digits.includes("_")) return digits.replaceAll("_", ".");
  // A name has no dot: 50 is 5.0 and 211 is 2.11, but nothing is scheduled for removal in 1.0, so 10 is 10.
  if (digits.length === 1 || digits === "10") return digits;
  // 110 could be 1.10 or 11.0.
  if (digits.length > 3 || /^1[1-9]0$/.test(digits)) return null;
  return digits.endsWith("00") ? `${digits.slice(0, -1)}.0` : `${digits.charAt(0)}.${digits.slice(1)}`;
}

const NAME = String.raw`[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*`;
/** A name as prose gives it: bare, called, quoted, or in a Sphinx role. */
const MENTION = String.raw`(?:(?::[\w:]+:)?\x60+[^\x60]+\x60+|'[^' ]+'|"[^" ]+"|\*[\w.]+\*|[@.]?${NAME}(?:\((?:\.\.\.)?\))?)`;
const NOUN =
  "(?:function|method|class|module|package|property|attribute|parameter|argument|keyword|option|decorator|namespace)s?";
const ONE = `(?:(?:the|its|either) )?(?:(?:new|public|builtin|built-in|equivalent) )?(?:${NOUN} ){0,2}${MENTION}(?: ${NOUN}){0,2}`;
const LIST = `(${ONE}(?:(?:,? or |,? and |, )${ONE}){0,5})`;
const END = String.raw`(?=[.,;:!)]?(?:$| ?\n)|[.;!)] |, (?:which|and|as)\b| (?:directly|for|to|in new code|in (?:\w+ )?v?\d[\w.]*|which|from now on|going forward|and (?:it )?(?:will|is|may|scheduled))\b)`;

/** After these words any name will do, since the sentence has no other reading. */
const CERTAIN_ADVICE = new RegExp(
  String.raw`(?<!(?:not|n't|never) )\b(?:use|using|call|calling|try|prefer|access|import(?: from)?) ${LIST},? (?:(?:directly|now) )?instead\b(?! of)`,
  "gi",
);
/** After these a name has to look like code. */
const LIKELY_ADVICE = new RegExp(
  String.raw`(?:(?:^|[.;:,!(-] ?|\b(?:please|should|instead|and) )(?:use|prefer)|in ?favou?r of|(?<!not (?:be(?:en)? )?)(?:(?:replaced|superseded|superceded) (?:by|with)|renamed(?: to| as)?|moved to)|(?:switch|migrate) to|deprecated alias (?:for|of|to)|replace (?:it|this) with) ${LIST}(?:${END}| instead\b)`,
  "gi",
);

const PASSIVE_ADVICE = new RegExp(String.raw`(?:^|[.;] )${LIST} (?:can|should|may) be used instead\b`, "gi");

const NOT_NAMES = new Set(
  "a an the it its this that these those them one either or and new public builtin built in equivalent None True False e.g i.e etc self cls something other another that not is with for await async".split(
    " ",
  ),
);

function replacementsIn(text: string): string[] {
  const read = (pattern: RegExp, isCertain: boolean): string[] =>
    [...text.matchAll(pattern)].flatMap(([, list = ""]) => namesIn(list, isCertain));
  return [...new Set([...read(CERTAIN_ADVICE, true), ...read(LIKELY_ADVICE, false), ...read(PASSIVE_ADVICE, false)])];
}

const MENTIONS = new RegExp(MENTION, "g");
const IS_NOUN = new RegExp(`^${NOUN}$`, "i");
const IS_NAME = new RegExp(`^${NAME}$`);

function namesIn(list: string, isCertain: boolean): string[] {
  const mentions = (list.match(MENTIONS) ?? []).filter((word) => !NOT_NAMES.has(word) && !IS_NOUN.test(word));
  const looksLikeCode = (mention: string): boolean => /[^A-Za-z]|[a-z][A-Z]/.test(mention);
  // A plain word is a name only when it is all that stands between "use" and "instead".
  const isPlainName = isCertain && mentions.length === 1 && (mentions[0] === list || /^the \w+ \w+$/.test(list));
  if (!isPlainName && !mentions.every(looksLikeCode)) return [];
  return mentions.map(bareName).filter((name) => IS_NAME.test(name) && !NOT_NAMES.has(name));
}

function bareName(mention: string): string {
  const inner = mention.replace(/^:[\w:]+:/, "").replace(/^[`'"*]+|[`'"*]+$/g, "");
  return (/<([^<>]+)>$/.exec(inner)?.[1] ?? inner)
    .replace(/^[~!@.]+|^(?:self|cls)\./, "")
    .replace(/\((?:\.\.\.)?\)$/, "");
}
