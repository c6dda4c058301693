/** Finds a module's docstrings: those of definitions, and those that Sphinx gives to variables. */
import { scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { declarationOf } from "../../python/index/targets.ts";
import {
  type ClassNode,
  docstringOf,
  endOf,
  type FunctionNode,
  Kind,
  type NameNode,
  type ParseNode,
  statementAround,
  statementsOf,
  stringOf,
} from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";

/** A docstring, and what it documents. */
export interface Documented {
  /** Within the module. Empty for the module itself. */
  name: string;
  kind: "module" | "class" | "function" | "method" | "attribute";
  /** The `def` or `class`, if it is one. */
  definition: FunctionNode | ClassNode | null;
  /** As written, the first line indented like the opening quote. */
  text: string;
  /** Where its first line is in the file. */
  start: number;
}

type Docstring = Pick<Documented, "text" | "start">;

/** `pattern` selects among the docstrings. A function whose text has no match is not parsed. */
export function docstringsIn(file: SourceFile, pattern: RegExp): Documented[] {
  const found: Documented[] = [];
  const add = (docstring: Docstring | undefined, about: Omit<Documented, keyof Docstring>): void => {
    if (docstring && pattern.test(docstring.text)) found.push({ ...about, ...docstring });
  };
  const visit = (binder: NameNode, prefix: string): void => {
    const name = prefix + binder.d.value;
    const declaration = declarationOf(binder);
    if (declaration.kind === "assignment")
      add(attributeDocstring(file, binder), { name, kind: "attribute", definition: null });
    if (declaration.kind !== "function" && declaration.kind !== "class") return;
    const { node } = declaration;
    if (!pattern.test(file.text.slice(node.start, endOf(node)))) return;
    const kind = declaration.kind === "class" ? "class" : prefix ? "method" : "function";
    add(asWritten(file, docstringOf(node)), { name, kind, definition: node });
    if (node.nodeType === Kind.Class) visitScope(node, `${name}.`);
  };
  const visitScope = (owner: SourceFile["tree"] | ClassNode, prefix: string): void => {
    const scope = scopeOwnedBy(owner);
    const binders = [...scope.binders.values()].flat().filter((binder) => scopeOf(binder) === scope);
    for (const binder of binders.sort((a, b) => a.start - b.start)) visit(binder, prefix);
  };
  add(asWritten(file, docstringOf(file.tree)), { name: "", kind: "module", definition: null });
  visitScope(file.tree, "");
  return found;
}

/** The string after an assignment, or the `#:` lines above it. */
function attributeDocstring(file: SourceFile, binder: NameNode): Docstring | undefined {
  const statement = statementAround(binder);
  const block = statement.parent?.parent;
  if (statement.start !== binder.start || (block?.nodeType !== Kind.Module && block?.nodeType !== Kind.Suite))
    return undefined;
  const statements = statementsOf(block);
  return asWritten(file, statements[statements.indexOf(statement) + 1]) ?? commentAbove(file, statement);
}

/** Escapes are left as they are, so that the docstring's lines are the file's. */
function asWritten({ text, lines }: SourceFile, node: ParseNode | undefined): Docstring | undefined {
  const [first] = node?.nodeType === Kind.StringList && stringOf(node) !== undefined ? node.d.strings : [];
  if (!first) return undefined;
  const { token } = first.d;
  const start = token.start + token.prefixLength + token.quoteMarkLength;
  const margin = text.slice(lines.startOf(lines.lineAt(token.start)), token.start).replace(/\S/g, " ");
  return { text: margin + text.slice(start, endOf(token) - token.quoteMarkLength), start };
}

function commentAbove({ text, lines }: SourceFile, statement: ParseNode): Docstring | undefined {
  const own = lines.lineAt(statement.start);
  let first = own;
  while (
    first > 1 &&
    lines
      .textOf(first - 1)
      .trimStart()
      .startsWith("#:")
  )
    first--;
  const start = lines.startOf(first);
  return first === own ? undefined : { text: text.slice(start, lines.startOf(own)).replace(/^[ \t]*#:/gm, ""), start };
}
