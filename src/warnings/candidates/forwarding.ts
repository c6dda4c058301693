/**
 * Some packages work out `stacklevel` so that a warning blames the first line outside the package. Then a function that
 * only hands its arguments on to a deprecated parameter warns on its caller's line too:
 *
 *     def insert(self, values=None):
 *         return Insert(self, values=values)
 */
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import { bindersOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { signatureOf } from "../../python/index/signatures.ts";
import { argumentOf, keywordOf } from "../../python/syntax/literals.ts";
import {
  type CallNode,
  type ClassNode,
  callOf,
  type FunctionNode,
  isVariableName,
  Kind,
  lastNameOf,
  type ModuleNode,
  type NameNode,
  walk,
} from "../../python/syntax/nodes.ts";
import { matchOffsets, sourceFileOf } from "../../python/syntax/source-file.ts";
import { callsIn, type FunctionSyntax } from "../interpreter/functions.ts";
import type { Scan } from "./mentions.ts";
import { patternFor } from "./names.ts";
import { referenceOf, type Site, siteAt } from "./sites.ts";

/** Whether the mention is a call of `warn` whose level is neither a constant nor just what the caller asks for. */
export function computesLevel(mention: NameNode): boolean {
  const call = mention.d.value === "warn" ? callOf(referenceOf(mention)) : undefined;
  if (call && keywordOf(call, "skip_file_prefixes")) return true;
  const level = call && argumentOf(call, 2, "stacklevel");
  let isComputed = false;
  if (level) {
    walk(level, (node) => {
      const binders = node.nodeType === Kind.Name && isVariableName(node) ? bindersOf(node) : [];
      isComputed ||= node.nodeType === Kind.Call || binders.some(({ parent }) => parent?.nodeType !== Kind.Parameter);
    });
  }
  return isComputed;
}

/** The name by which a site's function is called: for a constructor, that of its class. */
export function calleeNameOf({ statement, classes }: Site): string | undefined {
  if (statement.nodeType !== Kind.Function) return undefined;
  const name = statement.d.name.d.value;
  if (name === "__init__" || name === "__new__") return classes.at(-1)?.d.name.d.value;
  return name.endsWith("__") ? undefined : name;
}

/** The functions and classes of such a package that may warn, and the calls that hand arguments on to them. */
export class Forwarding {
  private readonly callees: ReadonlySet<string>;
  private readonly pattern: RegExp | undefined;
  private readonly calls = new WeakMap<FunctionSyntax, CallNode[]>();

  constructor(callees: string[] = []) {
    this.callees = new Set(callees);
    if (callees.length > 0) this.pattern = new RegExp(`${patternFor(callees)}[\\s\\\\]*\\(`, "g");
  }

  get isEmpty(): boolean {
    return this.callees.size === 0;
  }

  readonly scan: Scan = (text) => (this.pattern ? matchOffsets(text, this.pattern) : []);

  /** The calls of those callees in which one of the function's own parameters is an argument, as it is. */
  callsIn(func: FunctionSyntax): CallNode[] {
    if (func.nodeType === Kind.Lambda || !this.mayBeIn(func)) return [];
    return memo(this.calls, func, () => {
      const parameters = new Set(signatureOf(func).map(({ name }) => name));
      const handsOn = ({ d }: CallNode): boolean =>
        this.callees.has(lastNameOf(d.leftExpr)) &&
        d.args.some(({ d: { valueExpr } }) => valueExpr.nodeType === Kind.Name && parameters.has(valueExpr.d.value));
      return callsIn(func).filter(handsOn);
    });
  }

  /** The public functions that may have such a call. No body is parsed for it, and the sites have no mentions. */
  sitesIn(module: Module, owner: ModuleNode | ClassNode): Site[] {
    return [...scopeOwnedBy(owner).binders.values()].flat().flatMap(({ parent, d }) => {
      if (parent?.nodeType === Kind.Class) return this.sitesIn(module, parent);
      const isPublic = !d.value.startsWith("_") || d.value === "__init__" || d.value === "__new__";
      return parent?.nodeType === Kind.Function && isPublic && this.mayBeIn(parent) ? [siteAt(module, parent)] : [];
    });
  }

  private mayBeIn(func: FunctionNode): boolean {
    const [file, { pattern }] = [sourceFileOf(func), this];
    if (!pattern || !file.untrackedMentions(pattern, func.d.suite)) return false;
    // The cache learns of a new match from `scan`, so only a function that has one counts as read.
    file.noteSearch(pattern, func.d.suite);
    return true;
  }
}
