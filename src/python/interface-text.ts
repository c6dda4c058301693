import type { Block } from "./blocks.ts";

const RETURN_ANNOTATION = /\)\s*->|#\s*type:\s*\(/;
const DECIDES_RETURN_TYPE = /\b(?:return|raise|exit|while)\b/;
const ALWAYS_MATTERS = /\b(?:yield|global)\b|#\s*type:\s*\(/;
const FIRST_PARAMETER = /\(\s*(?:#.*\s*)*(\w+)/;
const assignmentPatterns = new Map<string, RegExp>();

/** Matches every assignment to an attribute of this name, and little else. */
function assignmentTo(receiver: string): RegExp {
  let pattern = assignmentPatterns.get(receiver);
  if (!pattern) {
    const after = String.raw`=(?!=)|:[ \t]*[\w"'(]|[,)\]][^\n(]*[ \w)\]]=[ (]|in\b`;
    pattern = new RegExp(String.raw`\b${receiver}\.\w+[ \t]*(?:${after})|\bas ${receiver}\.`);
    assignmentPatterns.set(receiver, pattern);
  }
  return pattern;
}

/** Whether code outside a function can get a type that comes from its body: an inferred result, or an attribute. */
export function bodyGivesTypes(text: string, block: Block, isMethod: boolean): boolean {
  if (block.bodyStart === block.end) return true;
  const header = text.slice(block.headerStart, block.headerEnd);
  const body = text.slice(block.headerEnd, block.end);
  if (ALWAYS_MATTERS.test(body)) return true;
  if (!RETURN_ANNOTATION.test(header) && DECIDES_RETURN_TYPE.test(body)) return true;
  const receiver = isMethod ? FIRST_PARAMETER.exec(header)?.[1] : undefined;
  return receiver !== undefined && assignmentTo(receiver).test(body);
}
