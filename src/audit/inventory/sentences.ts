/** Takes a message apart into statements, and a statement into the words that carry its content. */
import { stripVTControlCharacters } from "node:util";

/** The words of "This function is deprecated since version ... and will be removed. Please use ... instead." */
const STOCK_WORDS = new Set(
  `the this a an it its and or of in to as for since from is are was were has have been will be now please use instead
  deprecated deprecation removed removal scheduled future version versions release releases v x favor favour replaced by
  renamed named moved available superseded alias refer call passing using encouraged recommended preferred arguments usage support import namespace new you should function functions method methods
  class module property attribute parameter argument keyword kwarg constant __init__ access accessing importing write
  obsolete obsoleted pending can may option input with s`.split(/\s+/),
);

const ADVICE_VERB =
  "(?:refer to|use|pass|call(?! to\\b)|try|prefer|switch to|migrate to|import|set|specify|implement|install|consider|override|assign|define)";
const OPENS_WITH_ADVICE = new RegExp(
  String.raw`^(?:(?:please|instead|just|simply|always|explicitly|you (?:can|should|may)|users should),? )*${ADVICE_VERB} (?!of\b)`,
  "i",
);
/** "Check `kind` instead" opens with a verb that is in no list. "It is now ignored instead" is no advice. */
const IMPERATIVE = /^(?!.*\b(?:is|are|was|were|will|has|have|deprecated)\b|\w{3,}ing )[a-z]+ .*\binstead(?:,|\W*$)/i;
const RECOMMENDS =
  /^(?:the (?:preferred|recommended) |(?:please|instead,?) (?!report|open|file|see|note|comment|test|read|be\b|of\b|the\b|it\b)|if you .*, (?:\w+ly )?(?:use|call|catch|pass|set) )/i;
/** "`drain` is deprecated, use ..." has two statements in one sentence. */
const BEFORE_ADVICE = new RegExp(
  String.raw`(?:[,;:]| -+|(?<=deprecated|\d)) (?=please \w|${ADVICE_VERB} (?!of\b))`,
  "i",
);

/** A remark in brackets at the end is a sentence too: "Call to deprecated function toast (Use grill)." */
const FINAL_REMARK = /(?:\. \(| \((?=[A-Z][a-z]+ |deprecated since))(.*)\)\.?(?= -- |$)/;

export function sentencesOf(message: string | null): string[] {
  return stripVTControlCharacters(message ?? "")
    .replace(/\s+/g, " ")
    .trim()
    .replace(/^\W*deprecated\W* - |^\[\W*deprecated[^\]]*\] /i, "")
    .replace(FINAL_REMARK, (_, remark: string) => `. ${asSentence(remark)}`)
    .split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|vs|etc)\.|\.\.\.) (?:-- )?(?=[^a-z])| (?=See https?:)/)
    .filter(Boolean);
}

/** With a capital, unless it opens with code, and with a full stop. */
export function asSentence(text: string): string {
  return text.replace(/^\p{Ll}(?=\p{L}*[ ,])/u, (first) => first.toUpperCase()).replace(/(?<![.!?])$/, ".");
}

/** The sentences, with advice that follows the notice in the same sentence split off. */
export function statementsIn(message: string | null): string[] {
  return sentencesOf(message).flatMap((sentence) => {
    const cut = BEFORE_ADVICE.exec(sentence);
    const notice = sentence.slice(0, cut?.index);
    return cut && /\b(?:deprecated|removed|no longer|obsolete)\b/i.test(notice)
      ? [`${notice}.`, asSentence(sentence.slice(cut.index + cut[0].length))]
      : [sentence];
  });
}

export function isAdvice(statement: string): boolean {
  return [OPENS_WITH_ADVICE, IMPERATIVE, RECOMMENDS].some((pattern) => pattern.test(statement));
}

/** A message has `<name>` or `...` where a run would put a value. `f(...)` and `x=...` are as the author wrote them. */
export function hasPlaceholder(text: string): boolean {
  return /<[\w.]+>|<other keyword>|(?:^|\w )['"`]?\.\.\./.test(text);
}

/**
 * The words, dotted names and signs of code in a text, other than the stock words and those in `known`. A dotted name
 * is known by its last part, as a message may write `np.full` for `numpy.full`.
 */
export function contentOf(text: string, known: string[] = []): string[] {
  const old = new Set(known.flatMap(wordsOf).flatMap((word) => [word, ...word.split(".")].map(keyOf)));
  return wordsOf(text.replace(/:[\w:]+:(?=`)|= ?(?=`)|<[\w.]+>|\(\.\.\.\)/g, "")).filter(
    (word) => !STOCK_WORDS.has(word.toLowerCase()) && !old.has(keyOf(word)),
  );
}

function wordsOf(text: string): string[] {
  return (
    text.match(
      /\d+(?:\.\d+)*\w*|v(?=\d)|[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)*|[=<>{[]|(?<=\w)\((?!\))/giu,
    ) ?? []
  );
}

/** 2.1.0 is 2.1. */
function keyOf(word: string): string {
  return /^\d/.test(word) ? word.replace(/(?:\.0)+$/, "") : word.slice(word.lastIndexOf(".") + 1).toLowerCase();
}
