/**
 * Which import binds a name in the file being fixed, and where that name is used. Every node that it gives is in the
 * whole tree.
 */
import { scopeOf } from "../../python/index/scopes.ts";
import { declarationOf, type Import } from "../../python/index/targets.ts";
import {
  ancestorsOf,
  endOf,
  type ImportAsNode,
  type ImportFromAsNode,
  isVariableName,
  Kind,
  type NameNode,
  type ParseNode,
  stringOf,
  variablesIn,
  walk,
} from "../../python/syntax/nodes.ts";
import { parse, quotedExpression } from "../../python/syntax/parse.ts";
import { type SourceFile, sourceFileOf } from "../../python/syntax/source-file.ts";
import { commentsIn } from "../../python/syntax/tokens.ts";
import { annotationIn } from "../../python/types/values.ts";
import type { FixContext } from "../context.ts";

/** `a.b as c` in an `import` statement, or `b as c` in a `from` statement. */
export type ImportItem = ImportAsNode | ImportFromAsNode;

/** The import item that a node is, or lies in. */
export function itemAround(node: ParseNode): ImportItem | undefined {
  return [node, node.parent, node.parent?.parent].find(
    (each): each is ImportItem => each?.nodeType === Kind.ImportAs || each?.nodeType === Kind.ImportFromAs,
  );
}

function binderOf(item: ImportItem): NameNode {
  return item.d.alias ?? (item.nodeType === Kind.ImportAs ? (item.d.module.d.nameParts[0] as NameNode) : item.d.name);
}

export function boundName(item: ImportItem): string {
  return binderOf(item).d.value;
}

/** What the item's name is bound to. For `import a.b` that is `a`. */
export function importOf(item: ImportItem): Import {
  const declaration = declarationOf(binderOf(item));
  return declaration.kind === "import" ? declaration.import : { module: "", name: null };
}

/** What would bind a name if it stood at a node. */
export function bindersAt({ source }: FixContext, at: ParseNode, name: string): NameNode[] {
  const scope = scopeOf(source.nodeAt(at.start));
  return scope.scopeOfName(scope.mangled(name)).bindersOf(scope.mangled(name));
}

/** The first import that binds a name, if nothing binds it to anything else. */
export function soleImportOf(context: FixContext, at: ParseNode, name: string): ImportItem | undefined {
  const items = bindersAt(context, at, name).map(itemAround);
  const meanings = new Set(items.map((item) => item && JSON.stringify(importOf(item))));
  return meanings.size === 1 ? items[0] : undefined;
}

/**
 * Whether a place is in the same block as a node, or in one nested there. An import under `if TYPE_CHECKING` counts
 * only there.
 */
export function isInBlockOf(node: ParseNode, { start }: { start: number }): boolean {
  const block = [...ancestorsOf(node)].find(([{ nodeType }]) => nodeType === Kind.Suite)?.[0];
  return !block || (block.start <= start && start <= endOf(block));
}

/** The innermost node at each place where a word occurs. In a comment, that is some node around it. */
export function nodesWithWord(file: SourceFile, word: string): ParseNode[] {
  // A fix is made again after any edit of its file, and of a neighbour that it has looked through.
  return file.untrackedNodesMatching(new RegExp(`(?<!\\w)${word}(?!\\w)`, "g"));
}

/** The name nodes that read or bind a variable of this name, in whatever scope. */
export function variablesNamed(file: SourceFile, name: string): NameNode[] {
  return nodesWithWord(file, name).filter(
    (node): node is NameNode => node.nodeType === Kind.Name && node.d.value === name && isVariableName(node),
  );
}

/** The string literals that hold a word. */
export function stringsWithWord(file: SourceFile, word: string): ParseNode[] {
  return [
    ...new Set(nodesWithWord(file, word).flatMap((node) => (node.nodeType === Kind.String && node.parent) || [])),
  ];
}

/** Whether a string could be a type that names a variable, as `"list[Row]"` does. */
export function mayQuote(string: ParseNode, name: string): boolean {
  const quoted = quotedExpression(string);
  return quoted !== undefined && variablesIn(quoted).has(name);
}

/** Each name node that may read what an import binds, those in quoted annotations too. */
export function referencesTo(context: FixContext, item: ImportItem): NameNode[] {
  const name = boundName(item);
  const names = variablesNamed(context.source, name).filter((node) => !itemAround(node));
  return [...names, ...namesInQuotedTypes(context, name)].filter((node) =>
    bindersAt(context, node, name).includes(binderOf(item)),
  );
}

/** Only the evaluator knows which strings are types. */
function namesInQuotedTypes({ source, file, program }: FixContext, name: string): NameNode[] {
  const names: NameNode[] = [];
  const visit = (node: ParseNode): void => {
    const quoted = node.nodeType === Kind.StringList ? annotationIn(program, node, true) : undefined;
    if (quoted) walk(quoted, visit);
    if (node.nodeType === Kind.Name && node.d.value === name && isVariableName(node)) names.push(node);
  };
  for (const string of stringsWithWord(source, name).filter(({ parent }) => parent?.nodeType !== Kind.StatementList))
    visit(sourceFileOf(file.tree).nodeAt(string.start).parent ?? string);
  return names;
}

/** The references to an import, if renaming them is all that a new name for it takes in this file. */
export function renamableUsesOf(context: FixContext, item: ImportItem): NameNode[] | undefined {
  const { source, catalog } = context;
  const name = boundName(item);
  const uses = referencesTo(context, item);
  const isExported = catalog.namespaces.indexOf(source.path).exported?.names.has(name);
  const isDeclared = uses.some(({ parent }) => parent?.nodeType === Kind.Global || parent?.nodeType === Kind.Nonlocal);
  const isPlain = soleImportOf(context, item, name) && !isExported && !isDeclared && !isInEmbeddedCode(source, name);
  return isPlain ? uses : undefined;
}

/** Whether a type comment or a doctest uses the name. Neither is rewritten. */
function isInEmbeddedCode(source: SourceFile, name: string): boolean {
  const comments = source.text.includes("type:") ? commentsIn(source.text) : [];
  const snippets = [
    ...comments.map(({ text }) => /^#\s*type:(.*)/.exec(text)?.[1]),
    ...stringsWithWord(source, name).flatMap((node) => stringOf(node)?.match(/(?<=^\s*(?:>>>|\.\.\.) ).*/gm) ?? []),
  ];
  return snippets.some((code) => code?.includes(name) && variablesIn(parse(code.trim()).tree).has(name));
}
