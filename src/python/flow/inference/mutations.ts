/** What is put into a list, a set or a dict after it is made: `rows.append(row)`, `self.cache[key] = page`. */
import { scopeOf } from "../../index/scopes.ts";
import { accessesOf } from "../../syntax/accesses.ts";
import { callOf, dottedPathOf, Kind, type ParseNode, stringOf } from "../../syntax/nodes.ts";
import { classAround } from "./classes.ts";
import { iterated, mapping } from "./containers.ts";
import { frameOfScope } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { type Container, type Frame, type Lazy, UNKNOWN, union, type Values } from "./values.ts";
import { assigned } from "./variables.ts";

/** The methods that add their last argument, and those that add what it holds. */
const ADDS_ONE = new Set(["append", "add", "insert", "setdefault"]);
const ADDS_MANY = new Set(["extend", "update"]);

interface Addition {
  values: Lazy;
  /** For a dict, the key, where it is a literal. */
  key?: string;
}

/**
 * The values of a target, with what its scope, or for an attribute its class, adds to them. For a function's own
 * variable, `target` is where it is read, and only what comes before that counts.
 */
export function withMutations(inference: Inference, target: ParseNode, frame: Frame, values: Values): Values {
  const isMutable = values.some((each) => each.kind === "container" && /^(?:list|set|dict)$/.test(each.type));
  const additions = isMutable ? additionsTo(inference, target, frame) : [];
  if (additions.length === 0) return values;
  return values.map((value) => (value.kind === "container" ? enlarged(inference, value, additions) : value));
}

function enlarged(inference: Inference, original: Container, additions: Addition[]): Container {
  const all = (some: Addition[]): Values => inference.each(some, ({ values }) => values());
  const contents = (): Values => inference.once(additions, original, () => union(original.contents(), all(additions)));
  const { type, spread } = original;
  if (!spread) return { kind: "container", type, contents };
  const entries = new Map(spread.entries);
  for (const { key, values } of additions) {
    const before = key === undefined ? undefined : entries.get(key);
    if (key !== undefined) entries.set(key, before ? () => union(before(), values()) : values);
  }
  const unnamed = additions.filter(({ key }) => key === undefined);
  const others = (): Values => union(all(unnamed), spread.isComplete ? [] : UNKNOWN);
  // A key that some statement adds may not be there yet.
  return { ...mapping(inference, entries, others), contents };
}

function additionsTo(inference: Inference, target: ParseNode, frame: Frame): Addition[] {
  const path = dottedPathOf(target);
  const here = scopeOf(target);
  const { owner } = target.nodeType === Kind.Name ? here.scopeOfName(target.d.value) : here;
  const isEarlierOnly = target.nodeType === Kind.Name && owner.nodeType === Kind.Function && owner === here.owner;
  const isAttribute = target.nodeType === Kind.MemberAccess || owner.nodeType === Kind.Class;
  const within = (target.nodeType === Kind.MemberAccess && classAround(owner)) || owner;
  return (path ? inference.project.namesIn(within, path.at(-1) ?? "") : []).flatMap((name): Addition[] => {
    const isMember = name.parent?.nodeType === Kind.MemberAccess && name.parent.d.member === name;
    const use = isMember ? name.parent : name;
    const outer = use?.parent;
    if (!outer || isMember !== isAttribute || (isEarlierOnly && name.start >= target.start)) return [];
    const at = (): Frame => frameOfScope(inference, scopeOf(name), frame);
    if (outer.nodeType === Kind.Index && outer.d.leftExpr === use && accessesOf(outer).includes("set"))
      return [{ key: stringOf(outer.d.items[0]?.d.valueExpr), values: () => assigned(inference, outer, at()) }];
    const args = outer.nodeType === Kind.MemberAccess ? callOf(outer)?.d.args : undefined;
    const method = outer.nodeType === Kind.MemberAccess ? outer.d.member.d.value : "";
    const given = (): Values => (args?.at(-1) ? inference.of(args.at(-1)?.d.valueExpr as ParseNode, at()) : UNKNOWN);
    if (args && ADDS_ONE.has(method))
      return [{ key: method === "setdefault" ? stringOf(args[0]?.d.valueExpr) : undefined, values: given }];
    const many = (): Values => (method === "extend" ? iterated(inference, given()) : UNKNOWN);
    return args && ADDS_MANY.has(method) ? [{ values: many }] : [];
  });
}
