/** What a deprecation's message says, shared out among a registry's fields so that each thing is said once. */
import { leavesOf, parametersOf } from "../../model/condition.ts";
import { type Deprecation, qualifiedName, removalVersion } from "../../model/deprecation.ts";
import { type Fields, listOf } from "../../registry/fields.ts";
import { UNSTATED_REASON } from "../../registry/flat/columns.ts";
import { asSentence, contentOf, hasPlaceholder, isAdvice, statementsIn } from "../inventory/sentences.ts";
import { asMarkup } from "./markup.ts";

type AdviceFields = Pick<Fields, "reason" | "rationale" | "replace" | "description" | "moreinfo">;

const NAMES_SUCCESSOR =
  /\b(?:use|instead|favou?r|replaced|renamed|superseded|encouraged|recommended|preferred|moved|import|available as|(?:switch|migrate|refer) to)\b/i;
const REFERENCE =
  /^(?:see|for (?:more|further|details)\b.{0,30}?) (?:[\w ]{0,40} at:? )?(https?:\/\/\S*[^\s.,])(?: for (?:more |further )?(?:details|info\w*))?\.?$/i;
const DEFUNCT =
  /\b(?:has|have|had) no effect|\bno longer (?:ha(?:s|ve) )?any effect|\bdoes nothing|\b(?:is|are|and) (?:now )?(?:ignored|unused|no longer used|an? no-op)\b(?! (?:if|when|for|by|within))/i;

/** `said` has the fields that are settled. The description gets what neither they nor the notice will say. */
export function adviceFields(
  deprecation: Deprecation,
  said: Pick<Fields, "replace" | "behavior">,
  projectNames: string[],
): AdviceFields {
  const { advice, origin } = deprecation;
  const { replace } = said;
  const known = [...factsOf(deprecation, said), ...projectNames];
  // A constant that could not be read leaves only its name.
  const message = /^[\w.]+\.[A-Z_]+$/.test(advice.message ?? "") ? "" : (advice.message ?? "");
  // Where the fields say exactly what is deprecated, "Passing <name> is deprecated" can only say it worse.
  const isOutdone = (statement: string): boolean =>
    typeof said.behavior !== "string" && hasPlaceholder(statement) && /\bdeprecated\b/.test(statement);
  // The private name in "`_set_heat` is deprecated" is that of a property's accessor.
  const saysMore = (statement: string): boolean => contentOf(statement, known).some((word) => !/^_[^_]/.test(word));
  const rest = statementsIn(message)
    .flatMap((each) => (replace ? [each] : withAdviceApart(each)))
    .filter((each) => !isOutdone(each))
    .filter((each) => saysMore(each) || (!replace && NAMES_SUCCESSOR.test(each) && !isEmptyAdvice(each)));
  // After the label "Deprecated", a docstring often goes on with the usual instructions.
  const isManual = (statement: string): boolean =>
    origin.kind === "docstring" && /^\W*deprecated\b/i.test(message) && !NAMES_SUCCESSOR.test(statement);
  const inWords = replace ? undefined : rest.find((each) => isAdvice(each) && !isManual(each));
  const reference = rest.find((each) => REFERENCE.test(each));
  const markup = (text: string): string => asMarkup(text, origin.kind === "docstring");
  const description = markup(rest.filter((each) => each !== inWords && each !== reference).join(" "));
  const instead = inWords ? { description: markup(asSentence(inWords)) } : replace;
  return {
    ...reasonOf(message, replace !== undefined || NAMES_SUCCESSOR.test(inWords ?? "")),
    ...(instead && { replace: instead }),
    ...(description && { description }),
    ...(reference && { moreinfo: REFERENCE.exec(reference)?.[1] }),
  };
}

/** "`fan` is deprecated in favor of the `BLOWER` setting" as a notice and a sentence of advice. */
function withAdviceApart(statement: string): string[] {
  const [notice, successor] = statement.split(/,? in favou?r of (?:using )?/);
  return successor && !/^\w+ing\b|\band (?:it )?(?:will|may|is)\b/.test(successor)
    ? [`${notice}.`, `Use ${successor}`]
    : [statement];
}

/** Neither "Use of `drain` is deprecated" nor "Use <name>" advises anything. */
function isEmptyAdvice(statement: string): boolean {
  return /^(?:the )?use of\b/i.test(statement) || hasPlaceholder(statement);
}

function reasonOf(message: string, hasSuccessor: boolean): Pick<Fields, "reason" | "rationale"> {
  if (DEFUNCT.test(message)) return { reason: "defunct" };
  return hasSuccessor ? { reason: "superseded" } : { reason: "other", rationale: UNSTATED_REASON };
}

/** The names, versions and words that the entry's notice gives anyway. */
function factsOf(
  { target, when, lifecycle }: Deprecation,
  { replace, behavior }: Pick<Fields, "replace" | "behavior">,
): string[] {
  const isByPosition = leavesOf(when).some(
    (leaf) => leaf.kind === "argument" && (leaf.test.kind === "by-position" || leaf.parameter.name.startsWith("*")),
  );
  return [
    isByPosition ? "positionally positional arguments become only" : "",
    typeof behavior === "string" ? behavior : "",
    qualifiedName(target),
    ...parametersOf(when),
    ...listOf(replace?.name),
    ...listOf(replace?.param),
    ...listOf(replace?.type),
    lifecycle.deprecatedIn ?? "",
    removalVersion(lifecycle) ?? "",
  ];
}
