import { subjectIn } from "../../catalog/docstrings/extent.ts";
import { parametersOf } from "../../model/condition.ts";
import { type Deprecation, qualifiedName } from "../../model/deprecation.ts";
import { hasPlaceholder, sentencesOf } from "../inventory/sentences.ts";
import { extentIn } from "../inventory/stated-condition.ts";
import { asMarkup } from "./markup.ts";

const MOST_WORDS = 20;
/** A pronoun says nothing here, and a subject with a verb of its own is half a sentence. */
const NO_NOUN_PHRASE =
  /^(?:$|(?:this|these|that|it|they|for|with|in|of)\b)|(?:\b(?:and|but|for|of|this|it|that|which)|,)$|^(?:(?!\b(?:when|if|that|which)\b).)*\b(?:is|are|should|must)\b/i;
const QUALIFIER = /\bdeprecated ((?:when|if|unless|without) .*?)(?:,| and (?:it )?will\b|\.?$)/;
/** "It is deprecated to call `bake()` when the oven is cold." */
const IMPERSONAL = /^it is (?:\w+ )?deprecated to .*? ((?:when|if|unless|without|with) .*?)\.?$/i;

/** The message's own words as a `behavior`: "Passing a list is deprecated" gives "when passing a list". */
export function circumstanceIn(deprecation: Deprecation, parameters: string[]): string | undefined {
  const { target, when, advice, origin } = deprecation;
  const extent = extentIn(deprecation, [...parameters, ...parametersOf(when)]);
  const isSaid = extent.kind === "parameters" && extent.names.every((name) => parametersOf(when).includes(name));
  const sentences = sentencesOf(advice.message);
  const proviso = sentences.map((each) => IMPERSONAL.exec(each)?.[1]).find(Boolean);
  if (proviso) return asMarkup(proviso, origin.kind === "docstring");
  const sentence = sentences.find((each) => subjectIn(each) !== undefined);
  if (sentence === undefined || extent.kind === "whole" || isSaid) return undefined;
  const subject = (subjectIn(sentence) ?? "")
    .replace(/^(?:[\w.()]+:|[A-Z]\w+,) /, "")
    .replace(/^(?:the )?(?:support (?:for|of)|usage of|use of) /i, "");
  const isName = (word: string): boolean => qualifiedName(target).split(".").includes(word);
  const phrase = subject.replace(/^[A-Z][a-z]*(?= )/, (word) => (isName(word) ? word : word.toLowerCase()));
  const isAction = /^(?:\w+ly )?(?!string|\w*thing)[a-z]+ing /.test(phrase);
  const qualifier = QUALIFIER.exec(sentence)?.[1];
  const clause = isAction ? [`when ${phrase}`, qualifier ?? []].flat().join(" ") : (qualifier ?? `with ${phrase}`);
  const isUseless = (isAction || !qualifier) && NO_NOUN_PHRASE.test(phrase);
  return isUseless || hasPlaceholder(clause) || clause.split(" ").length > MOST_WORDS
    ? undefined
    : asMarkup(clause, origin.kind === "docstring");
}
