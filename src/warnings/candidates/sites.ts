/** Finds the statements of a module that use candidates. */
import { memo } from "../../model/maps.ts";
import type { Module } from "../../python/index/modules.ts";
import {
  ancestorsOf,
  type ClassNode,
  callOf,
  Kind,
  lastNameOf,
  type NameNode,
  type ParseNode,
  statementAround,
} from "../../python/syntax/nodes.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import type { Machine } from "../interpreter/machine.ts";
import type { CandidateNames } from "./names.ts";
import { hasOtherCategory } from "./other-categories.ts";

/** A statement of a module or class that uses candidates. A function is one statement, with all that is in it. */
export interface Site {
  module: Module;
  /** The classes around it, the outermost first. */
  classes: ClassNode[];
  statement: ParseNode;
  /** The uses. That of `super` stands for the call of a method that may warn. */
  mentions: NameNode[];
}

/** The name nodes at the offsets that a scan gave, in order. */
export function namesAt(file: SourceFile, offsets: number[]): NameNode[] {
  const nodes = [...new Set(offsets)].sort((a, b) => a - b).map((offset) => file.nodeAt(offset));
  return nodes.filter((node) => node.nodeType === Kind.Name);
}

/** `categories` remembers which classes of warnings are no deprecations, by their names. */
export function sitesOf(
  m: Machine,
  module: Module,
  names: NameNode[],
  categories = new Map<string, boolean>(),
): Site[] {
  const sites = new Map<ParseNode, Site>();
  for (const name of names) {
    if (m.candidates.isInert(name.d.value)) continue;
    const statement = outermostFunctionOf(name) ?? statementAround(name);
    const counts = name.d.value === "super" ? callsOverridden(name, statement) : isUse(m.candidates, name);
    if (!counts || hasOtherCategory(m, module, name, categories)) continue;
    memo(sites, statement, () => siteAt(module, statement)).mentions.push(name);
  }
  return [...sites.values()];
}

export function siteAt(module: Module, statement: ParseNode): Site {
  const classes = [...ancestorsOf(statement)].flatMap(([outer]) => (outer.nodeType === Kind.Class ? outer : []));
  return { module, classes: classes.reverse(), statement, mentions: [] };
}

/** `warnings.warn` for the `warn` in it, and otherwise the name itself. */
export function referenceOf(name: NameNode): ParseNode {
  const { parent } = name;
  return parent?.nodeType === Kind.MemberAccess && parent.d.member === name ? parent : name;
}

/** Whether a mention is in one of the decorators of the site's definition. */
export function isInDecorator({ statement }: Site, mention: NameNode): boolean {
  const isDefinition = statement.nodeType === Kind.Function || statement.nodeType === Kind.Class;
  return isDefinition && mention.start < statement.d.name.start;
}

/** Whether it is the function that `partial` or `partialmethod` is given. */
export function isGivenToPartial(node: ParseNode): boolean {
  const call = node.parent?.nodeType === Kind.Argument ? node.parent.parent : undefined;
  const isFirst = call?.nodeType === Kind.Call && call.d.args[0] === node.parent;
  return isFirst && /^partial(?:method)?$/.test(lastNameOf(call.d.leftExpr));
}

function outermostFunctionOf(node: ParseNode): ParseNode | undefined {
  return [...ancestorsOf(node)].findLast(([outer]) => outer.nodeType === Kind.Function)?.[0];
}

/** `super().size(...)` in a method called `size`. */
function callsOverridden(name: NameNode, method: ParseNode): boolean {
  const member = callOf(name)?.parent;
  return method.nodeType === Kind.Function && member !== undefined && lastNameOf(member) === method.d.name.d.value;
}

/** Whether the name is called, applied, inherited from or given a second name. A flag called `warn` is none of these. */
function isUse(candidates: CandidateNames, name: NameNode): boolean {
  const reference = referenceOf(name);
  const { parent } = reference;
  switch (parent?.nodeType) {
    case Kind.Call:
    case Kind.Decorator:
      return true;
    case Kind.MemberAccess:
      return callOf(parent) !== undefined || parent.parent?.nodeType === Kind.Decorator;
    case Kind.Assignment:
      return parent.d.rightExpr === reference;
    case Kind.ImportFromAs:
      return parent.d.alias !== undefined && parent.d.name === name;
    case Kind.ModuleName:
      return parent.parent?.nodeType === Kind.ImportAs && parent.parent.d.alias !== undefined;
    case Kind.Index:
      return parent.parent?.parent?.nodeType === Kind.Class;
    case Kind.Argument:
      if (parent.d.valueExpr !== reference) return false;
      if (parent.parent?.nodeType === Kind.Class || isGivenToPartial(reference)) return true;
      return /^[A-Z_]/.test(name.d.value) && candidates.kindsOf(name.d.value).length > 0;
    default:
      return false;
  }
}
