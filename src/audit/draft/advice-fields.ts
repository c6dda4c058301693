/** What a deprecation's message says, shared out among a registry's fields so that each thing is said once. */
import { leavesOf, parametersOf } from "../../model/condition.ts";
import { type Deprecation, qualifiedName, removalVersion } from "../../model/deprecation.ts";
import type { Fields } from "../../registry/fields.ts";
import { UNSTATED_REASON } from "../../registry/flat/columns.ts";
import { asMarkup } from "./prose.ts";

type AdviceFields = Pick<Fields, "reason" | "rationale" | "replace" | "description">;

/** The words of "This function is deprecated since version ... and will be removed. Please use ... instead." */
const STOCK_WORDS = new Set(
  `the this a an it its and of in to as for since from is are was were has have been will be now please use instead
  deprecated deprecation removed removal scheduled future version release v x function method class module property
  attribute parameter argument keyword kwarg constant favor favour replaced by renamed __init__ or passing`.split(
    /\s+/,
  ),
);

const ADVISES = /\b(?:use|instead|favou?r|replaced|renamed)\b/i;
const ADVICE_VERB =
  "(?:refer to|use|pass|call|try|prefer|switch to|migrate to|import|set|specify|implement|install|consider)";
const OPENS_WITH_ADVICE = new RegExp(
  String.raw`^(?:(?:please|instead|just|simply|always|explicitly|you (?:can|should|may)|users should),? )*${ADVICE_VERB} (?!of\b)`,
  "i",
);
/** "`drain` is deprecated, use ..." has two statements in one sentence. */
const BEFORE_ADVICE = new RegExp(`(?:[,;:]| -+) (?=(?:please )?${ADVICE_VERB} (?!of\\b))`, "i");
const DEFUNCT =
  /\b(?:has|have|had) no effect|\bno longer ha(?:s|ve) any effect|\b(?:is|are|and) (?:now )?(?:ignored|unused|an? no-op)\b(?! (?:if|when|for))/i;

/** `replace` has the names that were found in the message and exist. */
export function adviceFields(
  deprecation: Deprecation,
  replace: Fields["replace"],
  projectNames: string[],
): AdviceFields {
  const { advice, origin } = deprecation;
  const known = new Set(wordsOf([...factsOf(deprecation, replace), ...projectNames].join(" ")));
  const saysMore = (text: string): boolean =>
    (!replace && ADVISES.test(text)) || wordsOf(text).some((word) => !STOCK_WORDS.has(word) && !known.has(word));
  // A constant that could not be read leaves only its name.
  const message = /^[\w.]+\.[A-Z_]+$/.test(advice.message ?? "") ? "" : (advice.message ?? "");
  const statements = sentencesOf(message).flatMap((sentence) => {
    const cut = replace ? null : BEFORE_ADVICE.exec(sentence);
    const notice = sentence.slice(0, cut?.index);
    return cut && /\bdeprecated\b|\bremoved\b/i.test(notice)
      ? [`${notice}.`, sentence.slice(cut.index + cut[0].length)]
      : [sentence];
  });
  const rest = statements.filter(saysMore);
  const inWords = replace ? [] : rest.filter((each) => OPENS_WITH_ADVICE.test(each)).slice(0, 1);
  const markup = (texts: string[]): string => asMarkup(texts.join(" "), origin.kind === "docstring");
  const description = markup(rest.filter((each) => !inWords.includes(each)));
  const instead = replace ?? (inWords.length > 0 ? { description: markup(inWords) } : undefined);
  return {
    ...reasonOf(message, instead !== undefined),
    ...(instead && { replace: instead }),
    ...(description && { description }),
  };
}

function reasonOf(message: string, hasReplacement: boolean): Pick<Fields, "reason" | "rationale"> {
  if (DEFUNCT.test(message)) return { reason: "defunct" };
  return hasReplacement ? { reason: "superseded" } : { reason: "other", rationale: UNSTATED_REASON };
}

/** The names and versions that the entry's notice gives anyway. */
function factsOf({ target, when, lifecycle }: Deprecation, replace: Fields["replace"]): string[] {
  const names = [replace?.name ?? [], replace?.param ?? []].flat();
  const isByPosition = leavesOf(when).some((leaf) => leaf.kind === "argument" && leaf.test.kind === "by-position");
  return [
    isByPosition ? "positionally become only" : "",
    qualifiedName(target),
    ...parametersOf(when),
    ...names,
    lifecycle.deprecatedIn ?? "",
    removalVersion(lifecycle) ?? "",
  ];
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/\d+(?:\.\d+)*\w*|v(?=\d)|[\p{L}_][\p{L}\p{N}_]*|[=<>{[]|\((?!\))(?<=\w\()/gu) ?? [];
}

export function sentencesOf(message: string): string[] {
  return message
    .replace(/\s+/g, " ")
    .trim()
    .split(/(?<=[.!?])(?<!\b(?:e\.g|i\.e|vs|etc)\.|\.\.\.) (?=[^a-z])/)
    .filter(Boolean);
}
