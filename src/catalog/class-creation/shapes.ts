/** Reads the shape of a `class` statement from its syntax: what a metaclass would find in its body. */

import { type Branch, branchOf } from "../../python/index/branches.ts";
import { ancestryOf, basesOf, basesWithMembers, classesOf } from "../../python/index/classes.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { scopeOwnedBy } from "../../python/index/scopes.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import {
  type ClassNode,
  decoratorNames,
  docstringOf,
  type FunctionNode,
  Kind,
  lastNameOf,
  type NameNode,
  ParameterKind,
  type ParseNode,
  stringOf,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import type { ClassShape, Shape } from "../../warnings/class-creation/shape.ts";
import { type Headers, MAX_NESTING, referenceTo } from "./headers.ts";

/** A name in a class's body, or a key of a dictionary there. */
export interface Member {
  name: string;
  /** The name or the key. */
  node: ParseNode;
  /** Its value, or its `def` or `class`. `undefined` where that is not plain, as in `a, b = pair`. */
  value: ParseNode | undefined;
  /** It is under a condition, which may well test for the version that wants it. */
  isConditional: boolean;
}

const UNKNOWN: Shape = { kind: "unknown" };
const SEQUENCES = new Map<ParseNode["nodeType"], "list" | "tuple" | "set">([
  [Kind.List, "list"],
  [Kind.Tuple, "tuple"],
  [Kind.Set, "set"],
]);
const DESCRIPTORS = ["classmethod", "staticmethod", "property"];
const STARS = { [ParameterKind.Simple]: "", [ParameterKind.ArgsList]: "*", [ParameterKind.KwargsDict]: "**" };
const ABSENT_AT_RUN_TIME: Branch[] = ["never", "typing"];

export class Shapes {
  constructor(
    private readonly namespaces: Namespaces,
    private readonly headers: Headers,
  ) {}

  ofClass(node: ClassNode, depth = 0): ClassShape {
    const members = Object.fromEntries(
      (this.membersOf(node) ?? []).map(({ name, value }) => [name, this.of(value, depth + 1)]),
    );
    if (docstringOf(node)) members.__doc__ = UNKNOWN;
    const binders = [...scopeOwnedBy(node).binders.values()].flat();
    if (binders.some(({ parent }) => parent?.nodeType === Kind.TypeAnnotation)) members.__annotations__ = UNKNOWN;
    const keywords = node.d.arguments.flatMap(({ d }) =>
      d.name ? [[d.name.d.value, this.of(d.valueExpr, depth + 1)]] : [],
    );
    return {
      kind: "class",
      name: node.d.name.d.value,
      module: this.namespaces.sources.modules.ofFile(sourceFileOf(node).path).name,
      bases: basesWithMembers(this.namespaces, node).flatMap((base) => this.ofBase(base, depth + 1)),
      keywords: { ...Object.fromEntries(keywords), ...this.headers.keywordsOf(node) },
      members,
    };
  }

  of(node: ParseNode | undefined, depth = 0): Shape {
    if (!node || depth > MAX_NESTING) return UNKNOWN;
    if (node.nodeType === Kind.Class) return node.d.decorators.length > 0 ? UNKNOWN : this.ofClass(node, depth);
    if (node.nodeType === Kind.Function) return shapeOfFunction(node);
    const value = constantOf(node);
    if (value && value.kind !== "named") return { kind: "constant", value };
    const type = SEQUENCES.get(node.nodeType);
    if (type && "items" in node.d) {
      const items: ParseNode[] = node.d.items;
      const isPlain = items.every(({ nodeType }) => nodeType !== Kind.Unpack && nodeType !== Kind.Comprehension);
      return isPlain ? { kind: "sequence", type, items: items.map((item) => this.of(item, depth + 1)) } : UNKNOWN;
    }
    const entries = this.membersOf(node);
    if (entries)
      return {
        kind: "dict",
        members: Object.fromEntries(entries.map((each) => [each.name, this.of(each.value, depth + 1)])),
      };
    const cls = this.headers.classAt(node);
    return (cls && this.headers.homeOf(cls) !== "project" && referenceTo(cls)) || UNKNOWN;
  }

  /** Of a class, or of a dictionary whose keys are all written out. */
  membersOf(node: ParseNode): Member[] | undefined {
    if (node.nodeType === Kind.Class)
      return [...scopeOwnedBy(node).binders].flatMap(([name, binders]) => this.memberOf(name, binders) ?? []);
    const isCall = node.nodeType === Kind.Call && this.makesDictionary(node.d.leftExpr);
    const items: ParseNode[] | undefined = isCall
      ? node.d.args
      : node.nodeType === Kind.Dictionary
        ? node.d.items
        : undefined;
    const members = items?.flatMap((item) => entryOf(item) ?? []);
    return members?.length === items?.length ? members : undefined;
  }

  private ofBase(base: ParseNode, depth: number): Shape {
    const cls = depth > MAX_NESTING ? undefined : this.headers.classAt(base);
    if (!cls) return UNKNOWN;
    return this.headers.isPlain(cls) ? this.ofClass(cls, depth) : (referenceTo(cls) ?? UNKNOWN);
  }

  private memberOf(name: string, all: NameNode[]): Member | undefined {
    const { sources } = this.namespaces;
    const isBare = ({ parent }: NameNode): boolean =>
      parent?.nodeType === Kind.TypeAnnotation && parent.parent?.nodeType !== Kind.Assignment;
    const binders = all.filter((each) => !isBare(each) && !ABSENT_AT_RUN_TIME.includes(branchOf(sources, each)));
    const node = binders.at(-1);
    if (!node) return undefined;
    const isConditional = !["always", "runtime"].includes(branchOf(sources, node));
    const isDefinition = node.parent?.nodeType === Kind.Function || node.parent?.nodeType === Kind.Class;
    return {
      name,
      node,
      value: isConditional ? undefined : isDefinition ? node.parent : assignedValueOf(node),
      isConditional,
    };
  }

  /** `dict`, or a `TypedDict` such as pydantic's `ConfigDict`. */
  private makesDictionary(callee: ParseNode): boolean {
    const referent = this.namespaces.referentOf(callee);
    if (referent?.steps.some(({ qualified }) => qualified === "builtins.dict")) return true;
    const { classes } = ancestryOf(this.namespaces, classesOf(this.namespaces, referent));
    return classes.some((cls) => basesOf(cls).some((base) => lastNameOf(base) === "TypedDict"));
  }
}

function entryOf(item: ParseNode): Member | undefined {
  if (item.nodeType !== Kind.Argument && item.nodeType !== Kind.DictionaryKeyEntry) return undefined;
  const node = item.nodeType === Kind.Argument ? item.d.name : item.d.keyExpr;
  const name = item.nodeType === Kind.Argument ? item.d.name?.d.value : stringOf(node);
  return node && name !== undefined ? { name, node, value: item.d.valueExpr, isConditional: false } : undefined;
}

function shapeOfFunction(node: FunctionNode): Shape {
  const [decorator = null, other] = decoratorNames(node).filter((name) => name !== "override" && name !== "final");
  if (other !== undefined || (decorator !== null && !DESCRIPTORS.includes(decorator))) return UNKNOWN;
  const parameters = node.d.params.map(
    ({ d }) => `${STARS[d.category] + (d.name?.d.value ?? "") || "/"}${d.defaultValue ? "=__unknown__" : ""}`,
  );
  return { kind: "function", name: node.d.name.d.value, parameters: parameters.join(", "), decorator };
}
