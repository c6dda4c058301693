import type { Truth } from "../model/use.ts";
import type { Block } from "./blocks.ts";
import { splitOutsideBrackets } from "./version-tests.ts";

/**
 * When a statement runs: `typing` is under `if TYPE_CHECKING`, `runtime` in its `else`, `attempt` in a `try`
 * and `fallback` in an `except`.
 */
export type Branch = "always" | "runtime" | "typing" | "attempt" | "maybe" | "fallback" | "never";

export interface Statement {
  block: Block;
  branch: Branch;
  /** Where its code starts. In `try: import x`, that is after the colon. */
  start: number;
}

const WEAKNESS: Branch[] = ["always", "runtime", "typing", "attempt", "maybe", "fallback", "never"];
const COMPOUND = /(?:async\s+)?(if|elif|else|try|except|finally|while|for|with)\b/y;
const TYPE_CHECKING = /^\(?(not\s+)?(?:\w+\.)?(?:TYPE_CHECKING|MYPY)\)?$/;

interface Clause {
  indent: number;
  branch: Branch;
  /** The branch of an `else` that follows. */
  otherwise: Branch;
}

/** Yields each statement with its branch. `truthOf` is asked lazily, so it may rely on the statements before. */
export function* statementsOf(text: string, blocks: Block[], truthOf: (test: string) => Truth): Generator<Statement> {
  const open: Clause[] = [];
  for (const block of blocks) {
    let previous: Clause | undefined;
    while ((open.at(-1)?.indent ?? -1) >= block.indent) previous = open.pop();
    const outer = open.at(-1)?.branch ?? "always";
    COMPOUND.lastIndex = block.start;
    const keyword = block.kind === "other" ? COMPOUND.exec(text)?.[1] : undefined;
    if (!keyword) {
      yield { block, branch: outer, start: block.start };
      continue;
    }
    const testStart = COMPOUND.lastIndex;
    const [test = ""] = splitOutsideBrackets(text.slice(testStart, block.end), /:(?!=)/y);
    const clause = clauseOf(keyword, test.trim(), previous?.otherwise ?? "maybe", truthOf);
    const branch = weaker(outer, clause.branch);
    open.push({ indent: block.indent, branch, otherwise: clause.otherwise });
    if (keyword === "for" || keyword === "with") yield { block, branch, start: block.start };
    const rest = testStart + test.length + 1;
    const inline = text.slice(rest, block.end).search(/\S/);
    if (inline >= 0 && text.charAt(rest + inline) !== "#") yield { block, branch, start: rest + inline };
  }
}

function clauseOf(
  keyword: string,
  test: string,
  pending: Branch,
  truthOf: (test: string) => Truth,
): Omit<Clause, "indent"> {
  if (keyword === "try") return { branch: "attempt", otherwise: "attempt" };
  if (keyword === "except") return { branch: "fallback", otherwise: "attempt" };
  if (keyword === "else") return { branch: pending, otherwise: "never" };
  if (keyword === "with" || keyword === "finally") return { branch: "always", otherwise: "never" };
  if (keyword === "for" || keyword === "while") return { branch: "maybe", otherwise: "maybe" };
  const before = keyword === "elif" ? pending : "always";
  const [branch, otherwise] = branchesOf(test, truthOf);
  return { branch: weaker(before, branch), otherwise: weaker(before, otherwise) };
}

function branchesOf(test: string, truthOf: (test: string) => Truth): [Branch, Branch] {
  const typing = TYPE_CHECKING.exec(test);
  if (typing) return typing[1] ? ["runtime", "typing"] : ["typing", "runtime"];
  const truth = truthOf(test);
  if (truth === undefined) return ["maybe", "maybe"];
  return truth ? ["always", "never"] : ["never", "always"];
}

function weaker(a: Branch, b: Branch): Branch {
  return WEAKNESS.indexOf(a) > WEAKNESS.indexOf(b) ? a : b;
}
