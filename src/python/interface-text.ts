/** Which bodies give types to the code outside them. The evaluator and the sieve go by the same rules. */
import { memo } from "../model/maps.ts";
import { type Block, normalised } from "./blocks.ts";
import { endOfString } from "./logical-lines.ts";

const RETURN_ANNOTATION = /\)\s*->|#\s*type:\s*\(/;
const DECIDES_RETURN_TYPE = /\b(?:return|raise|exit|while|yield)\b/;
const ALWAYS_MATTERS = /\bglobal\b|#\s*type:\s*\(/;
const FIRST_PARAMETER = /\(\s*(?:#.*\s*)*(\w+)/;
const MAX_INFERRED_SIZE = 4000;
const MAX_INFERRED_RETURNS = 4;
const assignmentPatterns = new Map<string, RegExp>();

/** Matches every assignment to an attribute of the receiver, and little else. */
function assignmentsTo(receiver: string): RegExp {
  return memo(assignmentPatterns, receiver, () => {
    const after = String.raw`=(?!=)|:[ \t]*[\w"'(]|[,)\]][^\n(]*[ \w)\]]=[ (]|in\b`;
    const name = String.raw`[\w\x80-\uffff]+`;
    return new RegExp(String.raw`\b${receiver}\.(${name})\b(?:(?=[ \t]*(?:${after}))|(?<=\bas [\w.]+))`, "g");
  });
}

export function attributesAssignedIn(text: string, method: Block): Set<string> {
  const receiver = FIRST_PARAMETER.exec(text.slice(method.headerStart, method.headerEnd))?.[1];
  const found =
    receiver && text.slice(method.headerStart, method.end).includes(`${receiver}.`)
      ? text.slice(method.headerStart, method.end).matchAll(assignmentsTo(receiver))
      : [];
  return new Set(Array.from(found, ([, name = ""]) => normalised(name)));
}

export function declaresResult(text: string, block: Block): boolean {
  return RETURN_ANNOTATION.test(text.slice(block.headerStart, block.bodyStart));
}

/**
 * Whether the result of a function without an annotation is inferred. That of a long function with many ways out is a
 * union that says little, and working it out leads through whole libraries, so it counts as unknown.
 */
export function hasInferredResult(text: string, { bodyStart, end }: Block): boolean {
  const quote = text.slice(bodyStart, Math.min(end, bodyStart + 2)).search(/["']/);
  const start = quote < 0 ? bodyStart : endOfString(text, bodyStart + quote);
  return (
    end - start <= MAX_INFERRED_SIZE &&
    (text.slice(start, end).match(/\breturn\b/g)?.length ?? 0) <= MAX_INFERRED_RETURNS
  );
}

/** Whether code outside a function can get a type that comes from its body: an inferred result, or an attribute. */
export function bodyGivesTypes(text: string, block: Block, isMethod: boolean): boolean {
  if (block.bodyStart === block.end) return true;
  const body = text.slice(block.headerEnd, block.end);
  if (ALWAYS_MATTERS.test(body)) return true;
  // Without a `yield`, an asynchronous generator would pass for a coroutine.
  if (
    declaresResult(text, block)
      ? /\byield\b/.test(body)
      : DECIDES_RETURN_TYPE.test(body) && hasInferredResult(text, block)
  )
    return true;
  return isMethod && attributesAssignedIn(text, block).size > 0;
}
