/**
 * Leaves out what the parser still refuses after lowering, so that it costs one definition. A function loses its whole
 * body, and not one statement, as the rest could then seem to warn where it does not.
 */
import { parse } from "../syntax/parse.ts";
import { UNKNOWN } from "./expressions.ts";
import { type PythonLine, simple } from "./statements.ts";

/** A statement's lines: a definition with its decorators, or an `if` or a `try` with its other clauses. */
type Statement = PythonLine[];

const CONTINUES = /^(?:elif|else|except|finally)\b/;

export function repaired(block: PythonLine[]): PythonLine[] {
  return statementsIn(block).flatMap((statement) => {
    if (parses(statement)) return statement;
    const last = statement.at(-1) as PythonLine;
    const reduced =
      last.defines?.kind === "function"
        ? [...statement.slice(0, -1), withoutBody(last)]
        : statement.map((clause) => ({ ...clause, block: repaired(clause.block) }));
    return parses(reduced) ? reduced : [simple(last, last.defines ? `${last.defines.name} = ${UNKNOWN}` : "pass")];
  });
}

export function flattened(block: PythonLine[]): PythonLine[] {
  return block.flatMap((line) => [line, ...flattened(line.block)]);
}

function statementsIn(block: PythonLine[]): Statement[] {
  const statements: Statement[] = [];
  for (const [at, line] of block.entries()) {
    const open = block[at - 1]?.text.startsWith("@") || CONTINUES.test(line.text) ? statements.at(-1) : undefined;
    if (open) open.push(line);
    else statements.push([line]);
  }
  return statements;
}

function withoutBody(definition: PythonLine): PythonLine {
  const [first] = definition.block;
  if (!first) return definition;
  return { ...definition, block: [...(first.isString ? [first] : []), simple(first, `return ${UNKNOWN}`)] };
}

function parses(statement: Statement): boolean {
  const text = flattened(statement).map(({ margin, text }) => `${margin}${text}\n`);
  return parse((statement[0]?.margin ? "if True:\n" : "") + text.join("")).errors.length === 0;
}
