/** What the tokenizer knows and the tree leaves out: comments and indentation. */
import { Tokenizer } from "@zzzen/pyright-internal/dist/parser/tokenizer.js";
import { type Token, TokenType } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";

export interface Comment {
  start: number;
  /** From the `#` to the end of the line. */
  text: string;
}

export function tokensOf(text: string): Token[] {
  const { tokens } = new Tokenizer().tokenize(text);
  return Array.from({ length: tokens.count }, (_, index) => tokens.getItemAt(index));
}

export function commentsIn(text: string): Comment[] {
  if (!text.includes("#")) return [];
  return tokensOf(text).flatMap(
    ({ comments }) => comments?.map(({ start, value }) => ({ start: start - 1, text: `#${value}` })) ?? [],
  );
}

/** Python's `TabError`: two lines compare differently when a tab is 1 column wide and when it is 8. */
export function hasInconsistentTabs(text: string): boolean {
  const open = [{ narrow: 0, wide: 0 }];
  for (const start of statementStarts(text)) {
    const margin = /[ \t]*$/.exec(text.slice(Math.max(0, start - 400), start))?.[0] ?? "";
    const narrow = margin.length;
    const wide = [...margin].reduce((width, each) => (each === "\t" ? width + 8 - (width % 8) : width + 1), 0);
    while (wide < (open.at(-1)?.wide ?? 0)) open.pop();
    const outer = open.at(-1) ?? { narrow: 0, wide: 0 };
    if (Math.sign(narrow - outer.narrow) !== Math.sign(wide - outer.wide)) return true;
    if (wide > outer.wide) open.push({ narrow, wide });
  }
  return false;
}

/** The offset of the first token of each logical line. */
function statementStarts(text: string): number[] {
  const layout = [TokenType.Indent, TokenType.Dedent, TokenType.EndOfStream];
  const tokens = tokensOf(text).filter(({ type }) => !layout.includes(type));
  const opensLine = ({ type }: Token, index: number): boolean =>
    type !== TokenType.NewLine && (tokens[index - 1]?.type ?? TokenType.NewLine) === TokenType.NewLine;
  return tokens.filter(opensLine).map(({ start }) => start);
}
