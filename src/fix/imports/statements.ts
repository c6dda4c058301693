/**
 * Edits of import statements that keep the layout around them. The patterns here only measure the white space, commas
 * and comments between two nodes.
 */
import type { Context } from "../../check/context.ts";
import { endOfLine } from "../../model/line-map.ts";
import { endOf, Kind, moduleNameOf, type ParseNode } from "../../python/syntax/nodes.ts";
import { commentsIn } from "../../python/syntax/tokens.ts";
import { type Change, insert, replace } from "../rewrite.ts";
import { textOf } from "../spans.ts";
import type { ImportItem } from "./bindings.ts";

function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? "\n";
}

function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : Math.max(text.lastIndexOf("\n", at - 1), text.lastIndexOf("\r", at - 1)) + 1;
}

function siblingsOf(item: ImportItem): ParseNode[] {
  const { parent } = item;
  return parent?.nodeType === Kind.Import
    ? parent.d.list
    : parent?.nodeType === Kind.ImportFrom
      ? parent.d.imports
      : [];
}

/** A statement right after another, so that it runs exactly when that one does. */
export function insertAfter({ text }: Context, statement: ParseNode, code: string): Change {
  const indent = text.slice(lineStart(text, statement.start), statement.start);
  const end = endOfLine(text, endOf(statement));
  const isAlone = /^\s*$/.test(indent) && /^\s*(?:#.*)?$/.test(text.slice(endOf(statement), end));
  return isAlone ? insert(end, lineEndOf(text) + indent + code) : insert(endOf(statement), `; ${code}`);
}

/** After the docstring and the imports that open the file. */
export function insertAtTop(context: Context, code: string): Change {
  const { text, file } = context;
  const { statements } = file.tree.d;
  const opens = (node: ParseNode, index: number): boolean =>
    node.nodeType === Kind.StatementList &&
    node.d.statements.every(
      ({ nodeType }) =>
        nodeType === Kind.Import || nodeType === Kind.ImportFrom || (index === 0 && nodeType === Kind.StringList),
    );
  const firstOther = statements.findIndex((node, index) => !opens(node, index));
  const last = statements[(firstOther < 0 ? statements.length : firstOther) - 1];
  return last
    ? insertAfter(context, last, code)
    : insert(lineStart(text, statements[0]?.start ?? 0), code + lineEndOf(text));
}

/** Puts another import statement in the place of one item. Comments stay where they are. */
export function replaceItem(context: Context, item: ImportItem, code: string): Change[] | undefined {
  const statement = item.parent ?? item;
  if (siblingsOf(item).length > 1) {
    const removal = removeItem(context, item);
    return removal && [...removal, insertAfter(context, statement, code)];
  }
  const comments = commentsIn(context.text.slice(statement.start, endOf(statement)));
  return comments.length > 0 ? undefined : [replace(statement, code)];
}

/**
 * Moves an item to the import on the next line if that is from the wanted module, so that moved items stay together.
 */
export function joinNeighbour(
  context: Context,
  item: ImportItem,
  module: string,
  clause: string,
): Change[] | undefined {
  const list = item.parent?.parent;
  const block = list?.parent;
  if (list?.nodeType !== Kind.StatementList || (block?.nodeType !== Kind.Module && block?.nodeType !== Kind.Suite))
    return undefined;
  const next = block.d.statements[block.d.statements.indexOf(list) + 1];
  const [neighbour] = next?.nodeType === Kind.StatementList && list.d.statements.length === 1 ? next.d.statements : [];
  if (neighbour?.nodeType !== Kind.ImportFrom || neighbour.d.usesParens || moduleNameOf(neighbour.d.module) !== module)
    return undefined;
  const last = neighbour.d.imports.at(-1);
  const losesLine = siblingsOf(item).length === 1;
  const removal =
    losesLine && context.text.slice(list.start, neighbour.start).includes("#") ? undefined : removeItem(context, item);
  // The last item is replaced, and not just followed, so that this clashes with any other fix of that import.
  return last && removal && [...removal, replace(last, `${textOf(context.text, last)}, ${clause}`)];
}

export function removeItem(context: Context, item: ImportItem): Change[] | undefined {
  const { text } = context;
  const siblings = siblingsOf(item);
  if (textOf(text, item).includes("#")) return undefined;
  const cut = (start: number, end: number): Change => ({ start, end, text: "" });
  if (siblings.length === 1) return removeStatement(context, item.parent ?? item);
  const comma = /^[ \t]*,[ \t]*/.exec(text.slice(endOf(item), endOf(item) + 200))?.[0];
  const start = lineStart(text, item.start);
  const end = endOf(item) + (comma?.length ?? 0);
  const lineEnd = /^(?:\r\n?|\n)/.exec(text.slice(end, end + 2))?.[0];
  if (
    lineEnd &&
    /^\s*$/.test(text.slice(start, item.start)) &&
    item.parent?.nodeType === Kind.ImportFrom &&
    item.parent.d.usesParens
  ) {
    return [cut(start, end + lineEnd.length)];
  }
  if (comma) return [cut(item.start, end)];
  const index = siblings.indexOf(item);
  const [previous, next] = [siblings[index - 1], siblings[index + 1]];
  const [from, to] = previous ? [endOf(previous), endOf(item)] : [item.start, next?.start ?? end];
  if (!text.slice(from, to).includes("#")) return [cut(from, to)];
  // Only inside parentheses can a comment stand between items, and there a comma may be left over at the end.
  const gap = /^\s*,/.exec(
    text.slice(endOf(item), endOf(item.parent ?? item)).replace(/#.*/g, (comment) => " ".repeat(comment.length)),
  )?.[0];
  const separator = gap === undefined ? [] : [cut(endOf(item) + gap.length - 1, endOf(item) + gap.length)];
  return [cut(item.start, endOf(item)), ...separator];
}

function removeStatement({ text }: Context, statement: ParseNode): Change[] | undefined {
  if (text.slice(statement.start, endOf(statement)).includes("#")) return undefined;
  const start = lineStart(text, statement.start);
  const rest = /^[ \t]*(?:\r\n?|\n|$)/.exec(text.slice(endOf(statement), endOf(statement) + 200))?.[0];
  const block = statement.parent?.parent;
  // Other fixes may remove the rest of a block, so its last statement becomes `pass`.
  const isNeeded = block?.nodeType === Kind.Suite && block.d.statements.at(-1) === statement.parent;
  const isAlone = /^\s*$/.test(text.slice(start, statement.start));
  if (isAlone && rest !== undefined && !isNeeded) return [{ start, end: endOf(statement) + rest.length, text: "" }];
  const comment = /^[ \t]*(?=#)/.exec(text.slice(endOf(statement), endOf(statement) + 200))?.[0];
  return [
    isAlone && comment !== undefined && !isNeeded
      ? { start: statement.start, end: endOf(statement) + comment.length, text: "" }
      : replace(statement, "pass"),
  ];
}
