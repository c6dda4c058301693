/**
 * Finds the members of structs that C code reads or writes: `dict->ma_version_tag`, `((PyFrameObject *)f)->f_back`.
 *
 * A registry names a member `Struct.member`, and it then counts only where a cast or a declaration shows the struct.
 * A name that no other struct is likely to have may be listed alone.
 */

interface Token {
  text: string;
  start: number;
}

export interface MemberUse {
  /** As the registry has it. */
  name: string;
  start: number;
  end: number;
}

const IDENTIFIER = /^[\p{L}_$][\p{L}\p{N}_$]*$/u;
/** These may stand before a variable without being its type. */
const NOT_A_TYPE = new Set(["return", "else", "do", "case", "sizeof", "goto", "delete", "throw"]);
const QUALIFIERS = new Set(["*", "const", "volatile", "restrict"]);
const AFTER_DECLARED = new Set([";", ",", "=", ")", "[", ":"]);

/** `tokens` are those of the code that is compiled, in order. */
export function listedMembersIn(tokens: readonly Token[], isListed: (name: string) => boolean): MemberUse[] {
  const words = tokens.map(({ text }) => text);
  /** The type in the latest declaration of each name so far, be it a variable or a member of the file's own struct. */
  const declared = new Map<string, string>();
  const uses: MemberUse[] = [];
  for (const [at, { text, start }] of tokens.entries()) {
    if (!IDENTIFIER.test(text)) continue;
    if (words[at - 1] !== "." && words[at - 1] !== "->") {
      const type = AFTER_DECLARED.has(words[at + 1] ?? "") ? typeBefore(words, at) : undefined;
      if (type) declared.set(text, type);
      continue;
    }
    const receiver = receiverBefore(words, at - 1);
    const struct = receiver?.isType ? receiver.name : declared.get(receiver?.name ?? "");
    const name = [...(struct ? [`${struct}.${text}`] : []), ...(declared.has(text) ? [] : [text])].find(isListed);
    if (name) uses.push({ name, start, end: start + text.length });
  }
  return uses;
}

/** `T` in `T name`, and in `T *const name`. */
function typeBefore(words: string[], at: number): string | undefined {
  let before = at - 1;
  while (QUALIFIERS.has(words[before] ?? "")) before--;
  const word = words[before] ?? "";
  return IDENTIFIER.test(word) && !NOT_A_TYPE.has(word) ? word : undefined;
}

/** The variable in `v->` and `(*v).`, or the type in `((T *)value)->`. */
function receiverBefore(words: string[], operator: number): { name: string; isType: boolean } | undefined {
  const last = words[operator - 1] ?? "";
  if (last !== ")") return { name: last, isType: false };
  const open = openingOf(words, operator - 1);
  const callee = words[open - 1] ?? "";
  if (IDENTIFIER.test(callee) && !NOT_A_TYPE.has(callee)) return undefined;
  const inside = words.slice(open + 1, operator - 1).filter((word) => !QUALIFIERS.has(word) && word !== "struct");
  const [first = "", type = "", close] = inside;
  if (inside.length === 1) return { name: first, isType: false };
  return first === "(" && close === ")" && /^[\w(&]/.test(inside[3] ?? "") ? { name: type, isType: true } : undefined;
}

/** A receiver that is longer than this is not read, which keeps the time linear. */
const LONGEST_RECEIVER = 64;

function openingOf(words: string[], close: number): number {
  let depth = 0;
  for (let at = close; at >= Math.max(0, close - LONGEST_RECEIVER); at--) {
    depth += words[at] === ")" ? 1 : words[at] === "(" ? -1 : 0;
    if (depth === 0) return at;
  }
  return close;
}
