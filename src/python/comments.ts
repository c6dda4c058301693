import { endOfLine, endOfString } from "./logical-lines.ts";

export interface Comment {
  start: number;
  /** From the `#` to the end of the line. */
  text: string;
}

export function commentsIn(text: string): Comment[] {
  const comments: Comment[] = [];
  const opener = /["'#]/g;
  for (let match = opener.exec(text); match; match = opener.exec(text)) {
    const { index: start } = match;
    opener.lastIndex = match[0] === "#" ? endOfLine(text, start) : endOfString(text, start);
    if (match[0] === "#") comments.push({ start, text: text.slice(start, opener.lastIndex) });
  }
  return comments;
}
