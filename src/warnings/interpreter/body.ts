/** Which statements of a module or class write each name, so that only those are run when the name is asked for. */
import { append, memo } from "../../model/maps.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { blocksOf, forEachTarget } from "../../python/index/targets.ts";
import {
  type ClassNode,
  endOf,
  Kind,
  lastNameOf,
  type ModuleNode,
  moduleNameOf,
  type ParseNode,
  statementAround,
  statementsOf,
} from "../../python/syntax/nodes.ts";

export interface Body {
  /** An `if` or a `try` is one statement, with all that is in it. */
  statements: ParseNode[];
  /** For each name, the indexes of the statements that bind it or change its value. */
  writers: Map<string, number[]>;
  /** The names that each statement writes, those inside an `if` or a `try` too. */
  written: Map<ParseNode, string[]>;
  /** The modules that `import *` draws on, as they are spelt. */
  starred: string[];
}

export const EMPTY_BODY: Body = { statements: [], writers: new Map(), written: new Map(), starred: [] };

const MUTATORS = new Set(["update", "append", "extend", "add", "insert", "remove", "setdefault", "pop"]);
const bodies = new WeakMap<ParseNode, Body>();

export function bodyOf(owner: ModuleNode | ClassNode): Body {
  return memo(bodies, owner, () => {
    const statements = statementsOf(owner.nodeType === Kind.Module ? owner : owner.d.suite);
    const body: Body = { statements, writers: new Map(), written: new Map(), starred: [] };
    const targets = statements.flatMap(mutatedBy);
    forEachTarget(owner, (target) => targets.push(target));
    let index = 0;
    for (const target of targets.sort((a, b) => a.start - b.start)) {
      while (index < statements.length - 1 && endOf(statements[index] as ParseNode) <= target.start) index++;
      if (target.nodeType === Kind.ImportFrom) body.starred.push(moduleNameOf(target.d.module));
      const name = rootNameOf(target);
      const statement = statementAround(target);
      if (!name || statement.nodeType === Kind.Del || statement.nodeType === Kind.TypeAnnotation) continue;
      append(body.written, statement, name);
      if (body.writers.get(name)?.at(-1) !== index) append(body.writers, name, index);
    }
    return body;
  });
}

/** For a statement of a module or class, at any depth of `if` and `try`. */
export function namesWrittenBy(statement: ParseNode): string[] {
  const { owner } = scopeOf(statement);
  const isBody = owner.nodeType === Kind.Module || owner.nodeType === Kind.Class;
  return (isBody && bodyOf(owner).written.get(statement)) || [];
}

/** The `table` of `table.update(...)`, in a statement and in its blocks. */
function mutatedBy(node: ParseNode | undefined): ParseNode[] {
  if (!node) return [];
  if (node.nodeType === Kind.Suite) return statementsOf(node).flatMap(mutatedBy);
  if (node.nodeType !== Kind.Call) return blocksOf(node).flatMap(mutatedBy);
  const callee = node.d.leftExpr;
  return callee.nodeType === Kind.MemberAccess && MUTATORS.has(lastNameOf(callee)) ? [callee.d.leftExpr] : [];
}

/** `a` for `a`, `a.b` and `a[0].b`. */
function rootNameOf(node: ParseNode): string | undefined {
  if (node.nodeType === Kind.MemberAccess || node.nodeType === Kind.Index) return rootNameOf(node.d.leftExpr);
  return node.nodeType === Kind.Name ? node.d.value : undefined;
}
