/** What a `class` statement says without any evaluation: its bases by name, its members, and the attributes of `self`. */
import { memo } from "../../model/maps.ts";
import {
  type ClassNode,
  type ExpressionNode,
  type FunctionNode,
  Kind,
  lastNameOf,
  type MemberAccessNode,
  type NameNode,
} from "../syntax/nodes.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import { canRun } from "./branches.ts";
import { methodOrder } from "./method-order.ts";
import type { Namespaces } from "./namespaces.ts";
import type { Referent } from "./referent.ts";
import { scopeOwnedBy } from "./scopes.ts";
import { receiverOf } from "./signatures.ts";
import type { Sources } from "./sources.ts";

/** Without their subscripts: `Base` for `Base[int]`. */
export function basesOf({ d }: ClassNode): ExpressionNode[] {
  return d.arguments.flatMap(({ d: { name, valueExpr } }) =>
    name ? [] : [valueExpr.nodeType === Kind.Index ? valueExpr.d.leftExpr : valueExpr],
  );
}

export function metaclassExpressionOf({ d }: ClassNode): ExpressionNode | undefined {
  return d.arguments.find((each) => each.d.name?.d.value === "metaclass")?.d.valueExpr;
}

/** The `class` statements that a referent leads to. That of a stub comes before that of the source. */
export function classesOf(namespaces: Namespaces, referent: Referent | undefined): ClassNode[] {
  const binders = referent?.definitions.flatMap((definition) => namespaces.bindersOf(definition)) ?? [];
  return binders.flatMap(({ parent }) => (parent?.nodeType === Kind.Class ? [parent] : []));
}

export interface Ancestry {
  /** In method resolution order. */
  classes: ClassNode[];
  /** Every base was found. */
  isComplete: boolean;
}

/** These give a class no members but those of `object`. */
const EMPTY_BASES = new Set(["object", "Generic", "Protocol", "ABC"]);
const ancestries = new WeakMap<ClassNode, Ancestry>();

/** Of one class, which may have several statements: in a stub and in its source, or in two branches. */
export function ancestryOf(namespaces: Namespaces, statements: ClassNode[]): Ancestry {
  const all = statements.map((cls) => memo(ancestries, cls, () => findAncestry(namespaces, cls)));
  return {
    classes: [...new Set([...statements, ...all.flatMap(({ classes }) => classes)])],
    isComplete: all.every(({ isComplete }) => isComplete),
  };
}

function findAncestry(namespaces: Namespaces, cls: ClassNode): Ancestry {
  // A cycle of bases ends here.
  ancestries.set(cls, { classes: [cls], isComplete: true });
  const bases = basesOf(cls)
    .filter((base) => !EMPTY_BASES.has(lastNameOf(base)))
    .map((base) => classesOf(namespaces, namespaces.referentOf(base)));
  return {
    classes: methodOrder(cls, bases.flat(), (base) => ancestryOf(namespaces, [base]).classes),
    isComplete: bases.every((found) => found.length > 0 && ancestryOf(namespaces, found).isComplete),
  };
}

/** What binds a mangled name in the class's own body, in the branches that can run. */
export function memberBinders(sources: Sources, cls: ClassNode, name: string): NameNode[] {
  return scopeOwnedBy(cls)
    .bindersOf(name)
    .filter((binder) => canRun(sources, binder));
}

/** The functions in a class's own body, in all branches. */
export function methodsOf(cls: ClassNode): FunctionNode[] {
  const binders = [...scopeOwnedBy(cls).binders.values()].flat();
  return binders.flatMap(({ parent }) => (parent?.nodeType === Kind.Function ? [parent] : []));
}

/** The targets such as `self.size` in one method, whatever its first parameter is called. */
export function selfTargetsIn(method: FunctionNode): MemberAccessNode[] {
  const receiver = receiverOf(method) === "none" ? undefined : method.d.params[0]?.d.name?.d.value;
  return scopeOwnedBy(method).attributeTargets.filter(
    ({ d: { leftExpr } }) => leftExpr.nodeType === Kind.Name && leftExpr.d.value === receiver,
  );
}

/** The targets `self.name` in the class's own methods. It parses only those that mention the name. */
export function selfTargetsOf(cls: ClassNode, name: string): MemberAccessNode[] {
  const file = sourceFileOf(cls);
  const scope = scopeOwnedBy(cls);
  // A private name is written without the prefix that mangling gives it.
  const written = /^_[^_].*?(__.+)$/.exec(name)?.[1] ?? name;
  const mayHave = (node: ClassNode | FunctionNode): boolean => file.textOf(node.d.suite).includes(written);
  return (!file.isStub && mayHave(cls) ? methodsOf(cls).filter(mayHave) : [])
    .flatMap(selfTargetsIn)
    .filter(({ d }) => scope.mangled(d.member.d.value) === name);
}
