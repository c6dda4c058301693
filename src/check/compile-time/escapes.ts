/**
 * A backslash that starts no escape, and an octal escape above 0o377. The fixes keep the string's value:
 *
 *     "\d+"  ->  r"\d+"        "\d\n"  ->  "\\d\n"        "\777"  ->  "\u01ff"
 */
import { ancestorsOf, type FormatStringNode, Kind, type StringNode } from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { type WrittenString, writtenString } from "../../python/syntax/string-tokens.ts";
import type { Span } from "../context.ts";
import type { CompilerWarning, CompileTimeKind } from "./kind.ts";

type Literal = StringNode | FormatStringNode;

interface Escape extends Span {
  /** What follows the backslash. */
  code: string;
}

const ESCAPE = /\\([0-7]{1,3}|[\s\S])/g;
/** Python lets a backslash pass before a character that is not ASCII. */
const VALID_IN_BYTES = /^[\r\n\\'"abfnrtvx0-7\x80-\uffff]/;
const VALID_IN_TEXT_ONLY = /^[NuU]/;
const OVERSIZED = /^[4-7][0-7]{2}$/;

export const ESCAPES: CompileTimeKind = {
  near: /\\(?=[^\r\n\\'"abfnrtvx0-3])/g,
  find(node, file) {
    if (node.nodeType !== Kind.String && node.nodeType !== Kind.FormatString) return [];
    const written = writtenString(node);
    if (written.isRaw) return [];
    const escapes = escapesIn(written, file.text);
    const isValid = ({ code }: Escape): boolean =>
      VALID_IN_BYTES.test(code) || (!written.isBytes && VALID_IN_TEXT_ONLY.test(code));
    const invalid = escapes.filter((each) => !isValid(each));
    const oversized = escapes.filter(({ code }) => OVERSIZED.test(code));
    const safe = !isPrintedAsWritten(node, file);
    const warnings: CompilerWarning[] = [];
    if (invalid[0])
      warnings.push({ id: "invalid-escape-sequence", span: invalid[0], fix: { ...mend(node, invalid, file), safe } });
    if (oversized[0]) {
      const changes = oversized.map((each) => ({ ...each, text: hexadecimal(each, written.isBytes) }));
      const fix = { title: "Write the escape in hexadecimal", safe, changes };
      warnings.push({ id: "oversized-octal-escape", span: oversized[0], fix });
    }
    return warnings;
  },
};

function escapesIn({ parts }: WrittenString, text: string): Escape[] {
  return parts.flatMap(({ start, end }) =>
    Array.from(text.slice(start, end).matchAll(ESCAPE), ({ 0: whole, 1: code = "", index }) => ({
      start: start + index,
      end: start + index + whole.length,
      code,
    })),
  );
}

function mend(node: Literal, invalid: Escape[], file: SourceFile): Omit<NonNullable<CompilerWarning["fix"]>, "safe"> {
  const text = file.textOf(node);
  // With any other backslash the prefix would change the value, and `ur` is no prefix.
  const canBeRaw = text.split("\\").length - 1 === invalid.length && !/^u/i.test(text);
  if (!canBeRaw) {
    const changes = invalid.map(({ start }) => ({ start, end: start, text: "\\" }));
    return { title: "Double the backslash", changes };
  }
  // In `return"\d"`, the prefix would join the keyword.
  const prefix = /\w/.test(file.text[node.start - 1] ?? "") ? " r" : "r";
  return { title: "Make it a raw string", changes: [{ start: node.start, end: node.start, text: prefix }] };
}

/** Bytes keep the lowest eight bits. */
function hexadecimal({ code }: Escape, isBytes: boolean): string {
  const digits = Number.parseInt(code, 8).toString(16);
  return isBytes ? `\\x${digits.slice(-2)}` : `\\u0${digits}`;
}

/** `f"{value=}"` prints the source of its field. */
function isPrintedAsWritten(node: Literal, { text }: SourceFile): boolean {
  return [...ancestorsOf(node)].some(
    ([outer, { start, length }]) =>
      outer.nodeType === Kind.FormatString && /^[\s)]*=/.test(text.slice(start + length, outer.start + outer.length)),
  );
}
