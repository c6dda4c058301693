/** Takes C out of expressions: `<int>f(&x, 1UL)` becomes `f(x, 1)`. */
import { closingOf, type Token } from "./lines.ts";

/** Stands for what Python cannot say. Nothing binds the name, so every reader takes its value as unknown. */
export const UNKNOWN = "__unknown__";

const CONSTANTS = new Set(["None", "True", "False", "..."]);

/** The text of the tokens. What is Python already stays as it is written. */
export function lowerExpression(tokens: Token[]): string {
  let text = "";
  let previous: Token | undefined;
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at] as Token;
    const next = tokens[at + 1];
    const isPrefix = !previous || !endsOperand(previous);
    text += token.gap;
    if (isPrefix && token.text === "<") {
      while (at < tokens.length && tokens[at]?.text !== ">") at++;
      text += " ";
    } else if (token.text === "sizeof" && next?.text === "(") {
      at = closingOf(tokens, at + 1);
      text += UNKNOWN;
      previous = token;
    } else if (!(isPrefix && isCPrefix(token, next)) && !isNumberSuffix(token, previous)) {
      text += token.text;
      previous = token;
    }
  }
  return text.trimStart().replace(/^\\\s+/, "");
}

function endsOperand({ kind, text }: Token): boolean {
  return ["name", "number", "string", "close"].includes(kind) || CONSTANTS.has(text);
}

/** `&x`, `new Vector()`, the character `c'x'` and Python 2's `ur'x'`. */
function isCPrefix({ text }: Token, next: Token | undefined): boolean {
  return (
    text === "&" || (text === "new" && next?.kind === "name") || (/^(?:c|ur)$/.test(text) && next?.kind === "string")
  );
}

function isNumberSuffix({ text, gap }: Token, previous: Token | undefined): boolean {
  return previous?.kind === "number" && gap === "" && /^[ulf]+$/i.test(text);
}
