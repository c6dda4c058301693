import { compareVersions, isVersion } from "./version.ts";

/** What a deprecation's own words state. A field is empty when they leave any doubt. */
export interface Facts {
  deprecatedIn: string | null;
  removedIn: string | null;
  replacements: string[];
}

/**
 * Reads the versions and replacements out of a message or a docstring, and out of the name of the warning's class.
 * Given the names that the project goes by, it passes over the versions of other products.
 */
export function factsIn(message: string, category: string | null, projectNames: string[] = []): Facts {
  const text = message.slice(0, MAX_LENGTH).replace(/\s+/g, " ");
  const isOwn = (product: string | undefined): boolean => isOwnProduct(product, projectNames);
  const className = category?.split(".").at(-1) ?? "";
  const named = isOwn(PRODUCT_IN_NAME.exec(className)?.[1]) ? className : "";
  const deprecatedIn = versionIn(text, DEPRECATED_IN, isOwn) ?? versionInName(named, SINCE_NAME);
  const removal = versionIn(text, REMOVED_IN, isOwn) ?? versionInName(named, REMOVED_NAME);
  const isInOrder = removal === null || deprecatedIn === null || compareVersions(deprecatedIn, removal) < 0;
  return { deprecatedIn, removedIn: isInOrder ? removal : null, replacements: replacementsIn(text) };
}

/** "The default of `sort` will change to False", unlike "the default will be removed". */
export function announcesNewDefault(message: string): boolean {
  const text = message.slice(0, MAX_LENGTH).replace(/\s+/g, " ");
  return NEW_DEFAULT.test(text) && !/\bremov|\bwill be required/i.test(text);
}

const NEW_DEFAULT =
  /\bdefaults?\b(?:(?!\. ).){0,120}\b(?:will|is going to) (?:be )?(?:chang|switch|becom|set to)|\bwill (?:default to|change (?:the|its) default|be(?:come)? the default)/i;

const MAX_LENGTH = 4000;

const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?";
/** Words that stand before a number which is no version. */
const NOT_PRODUCT = `(?:an?|about|around|only|exactly|over|least|most|than|pep|rfc|issue|pr|gh|line|step|quarter|${MONTH})`;
const NUMBER = String.raw`\d+(?:\.\d+)*(?:(?:a|b|rc)\d+)?`;
/** What follows a number must not make it a date, a period or a count. */
const NOT_A_VERSION = String.raw`[\w/%-]|\.\w|,\d|\.? ${MONTH}\b| (?:more |minor |major )?(?:releases|versions|months?|years?|days?|weeks?)\b| (?:or (?:more|fewer|less)|(?:\w+ )?(?:arg(?:ument)?|parameter|dimension|item|element|value|input|byte|bit|second)s?)\b(?! (?:is|are|will)\b)`;
/** `3.12`, `SciPy 1.17.0`, `version 2`, `Pydantic V2.0`, `version 3.12 of Python`. */
const VERSION = String.raw`(?:the )?(?:(?!${NOT_PRODUCT}[ -])(?<product>[a-z][\w-]*?)[ -])?(?:(?:version|release) )?[\x60'"(]*v*(?<version>${NUMBER})(?:\.x)?(?!${NOT_A_VERSION})(?: (?:release |version |series )?of (?!the |this |its )(?<owner>[a-z][\w-]*))?`;
const FROM = "(?:starting(?: in| with| from| at)?|beginning (?:in|with)|as of|since|from|in|with)";
const GONE =
  "(?:removed|removal|dropped|deleted|go away|disappear|stop working|cease to work|unsupported|no longer (?:be )?(?:work|available|supported|accepted|allowed)|(?:raise|be|become|result in|lead to|throw) (?:an? )?(?:hard )?[\\w`]*(?:error|exception)`*|error|won't be supported(?: any ?more)?|(?:become|be|be made) (?:keyword|positional)[- ]only|(?:become|be) (?:required|mandatory))";

const DEPRECATED_IN = [
  new RegExp(String.raw`(?<!(?:will|to|may) be (?:\w+ )?)\bdeprecated,? \(?${FROM}:? ${VERSION}`, "gi"),
  new RegExp(String.raw`(?:\(deprecated |\bdeprecated \()(?=(?:\w+ )?v?\d+\.\d)${VERSION}\)`, "gi"),
  new RegExp(
    String.raw`\b(?:is|was|were|been) (?:renamed(?: to)?|moved to|deprecated (?:from|in favou?r of|and replaced by)) (?![a-z]+ v?\d)\S+ ${FROM} ${VERSION}`,
    "gi",
  ),
  new RegExp(String.raw`\bdeprecated (?:alias|synonym|name) (?:for|of|to) \S+ (?:since|as of) ${VERSION}`, "gi"),
  new RegExp(
    String.raw`(?:\.\. deprecated(?:-removed)?::|\b(?:is|are) (?:obsolete|pending deprecation) since) ${VERSION}`,
    "gi",
  ),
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
    String.raw`(?:^|[.;,] )${FROM} ${VERSION},? (?:(?!\. |\bdeprecated\b).){0,120}?\bwill (?:be )?${GONE}`,
    "gi",
  ),
];

/** Words that may stand where a product's name would. */
const NO_PRODUCT = /^(?:version|release|ver|v|upcoming|next|future|major|minor|coming|our|or|after|before)$/i;

/** `Airflow` is the product of `apache-airflow`, and `Qt` that of `PyQt`. With no names, any product may be meant. */
function isOwnProduct(product: string | undefined, projectNames: string[]): boolean {
  if (!product || NO_PRODUCT.test(product) || projectNames.length === 0) return true;
  const squeezed = (name: string): string => name.toLowerCase().replace(/^py(?!thon)|^c(?=python)|[^a-z\d]/g, "");
  // `python-dateutil` is not Python, and `django-filter` is not Django.
  const spellings = projectNames.flatMap((name) => [name, name.split(/[-_.]/).at(-1) ?? ""]).map(squeezed);
  return spellings.includes(squeezed(product)) && (squeezed(product) !== "python" || projectNames.includes("python"));
}

/** The one version that the patterns find. Two different ones are about two different things. */
function versionIn(text: string, patterns: RegExp[], isOwn: (product: string | undefined) => boolean): string | null {
  // The patterns are slow to compile, and most messages have no number.
  const versions = (/\d/.test(text) ? patterns : [])
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .flatMap(({ groups: { product, version = "", owner } = {} }) => (isOwn(product) && isOwn(owner) ? [version] : []))
    .filter((version) => isVersion(version) && !/(?:^|\.\d+\.)(?:19|20)\d\d$/.test(version));
  const [first] = versions;
  return first !== undefined && versions.every((other) => compareVersions(first, other) === 0) ? first : null;
}

const PRODUCT_IN_NAME = /(?:RemovedIn|DeprecatedIn|Since|^(?=[A-Z][a-z]+\dWarning$))([A-Za-z]+)\d/;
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
const ONE = `(?:(?:the|its|either) )?(?:(?:new|public|builtin|built-in|equivalent|generative|corresponding) )?(?:${NOUN} ){0,2}${MENTION}(?: ${NOUN}){0,2}`;
const LIST = `(${ONE}(?:(?:,? or |,? and |, )${ONE}){0,5})`;
const END = String.raw`(?=[.,;:!)]?(?:$| ?\n)|[.;!)] |, (?:which|and|as)\b| (?:\((?:which|see|added|deprecated)|directly|for|to|in new code|(?:in|since|as of) (?:\w+ )?v?\d[\w.]*|which|from now on|going forward|and (?:it )?(?:will|is|may|scheduled))\b)`;

/** After these words any name will do, since the sentence has no other reading. */
const CERTAIN_ADVICE = new RegExp(
  String.raw`(?<!(?:not|n't|never) )\b(?:use|using|call|calling|try|prefer|access|import(?: from)?) ${LIST},? (?:(?:directly|now) )?instead\b(?! of)`,
  "gi",
);
/** After these a name has to look like code. */
const LIKELY_ADVICE = new RegExp(
  String.raw`(?:(?:^|[.;:,!(-] ?|\b(?:please|should|instead|and) )(?:use|prefer)|in ?favou?r of|(?<!not (?:be(?:en)? )?)(?:(?:replaced|superseded|superceded|obsoleted) (?:by|with)|renamed(?: to| as)?|moved to)|(?:switch|migrate) to|deprecated alias (?:for|of|to)|replace (?:it|this) with) ${LIST}(?:${END}| instead\b)`,
  "gi",
);

const PASSIVE_ADVICE = new RegExp(String.raw`(?:^|[.;] )${LIST} (?:can|should|may) be used instead\b`, "gi");

const NOT_NAMES = new Set(
  "generative corresponding a an the it its this that these those them one either or and new public builtin built in equivalent None True False e.g i.e etc self cls something other another that not is with for await async".split(
    " ",
  ),
);

/** Advice on the warning itself, or for only some readers, names no replacement. */
const ASIDE =
  /^(?:to (?:silence|suppress|ignore|hide|disable|see|find|check|debug)|for (?:example|more|details)|note that)\b|\bto (?:silence|suppress|ignore|hide|disable) (?:this|the) (?:warning|message)/i;

function replacementsIn(whole: string): string[] {
  const text = whole
    .split(/(?<=[.!?]) (?=[A-Z])/)
    .filter((sentence) => !ASIDE.test(sentence) || /\binstead\b/.test(sentence))
    .join(" ");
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
