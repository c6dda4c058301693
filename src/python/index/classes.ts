/** What a `class` statement says without any evaluation: its bases by name, its members, and the attributes of `self`. */

import { append, memo, tablePerOwner } from "../../model/maps.ts";
import type { ParseNode } from "../syntax/nodes.ts";
import {
  type ClassNode,
  type ExpressionNode,
  endOf,
  type FunctionNode,
  Kind,
  type MemberAccessNode,
  type NameNode,
} from "../syntax/nodes.ts";
import type { SourceFile } from "../syntax/source-file.ts";
import { sourceFileOf } from "../syntax/source-file.ts";
import { canRun } from "./branches.ts";
import { methodOrder } from "./method-order.ts";
import type { Namespaces } from "./namespaces.ts";
import type { Definition, Referent } from "./referent.ts";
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

/** These classes of the standard library give a class no members but those of `object`. */
const EMPTY_BASES = new Set(["object", "Generic", "Protocol", "ABC"]);
const ancestries = tablePerOwner<ClassNode, Ancestry>();

/** Those that a class may inherit members from. */
export function basesWithMembers(namespaces: Namespaces, cls: ClassNode): ExpressionNode[] {
  const isEmpty = ({ module, name }: Definition): boolean =>
    EMPTY_BASES.has(name) && (module.home === "stdlib" || module.name === "typing_extensions");
  return basesOf(cls).filter((base) => !namespaces.referentOf(base)?.definitions.some(isEmpty));
}

/** Of one class, which may have several statements: in a stub and in its source, or in two branches. */
export function ancestryOf(namespaces: Namespaces, statements: ClassNode[]): Ancestry {
  const all = statements.map((cls) => memo(ancestries(namespaces), cls, () => findAncestry(namespaces, cls)));
  return {
    classes: [...new Set([...statements, ...all.flatMap(({ classes }) => classes)])],
    isComplete: all.every(({ isComplete }) => isComplete),
  };
}

function findAncestry(namespaces: Namespaces, cls: ClassNode): Ancestry {
  // A cycle of bases ends here.
  ancestries(namespaces).set(cls, { classes: [cls], isComplete: true });
  const bases = basesWithMembers(namespaces, cls).map((base) => classesOf(namespaces, namespaces.referentOf(base)));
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

const methods = new WeakMap<ClassNode, FunctionNode[]>();

/** The functions in a class's own body, in all branches. */
export function methodsOf(cls: ClassNode): readonly FunctionNode[] {
  return memo(methods, cls, () => {
    const binders = [...scopeOwnedBy(cls).binders.values()].flat();
    return binders.flatMap(({ parent }) => (parent?.nodeType === Kind.Function ? [parent] : []));
  });
}

/** The targets such as `self.size` in one method, whatever its first parameter is called. */
export function selfTargetsIn(method: FunctionNode): MemberAccessNode[] {
  const receiver = receiverOf(method) === "none" ? undefined : method.d.params[0]?.d.name?.d.value;
  return scopeOwnedBy(method).attributeTargets.filter(
    ({ d: { leftExpr } }) => leftExpr.nodeType === Kind.Name && leftExpr.d.value === receiver,
  );
}

/**
 * Matches every attribute that is a target, and some that are not. What follows a target is `=` or an annotation, or
 * more targets and then `=` or `in`, and one that is not followed by either comes after `as`.
 */
const MAY_BE_TARGET =
  /\.[\s\\]*(?!\d)[\w\x80-\uffff]+(?=[\s\\]*(?:[-+*/%&|^@<>]{0,2}=(?![=])|:[ \t\\]*[^\s#]|in\b|[)\],](?:[^\n=]|\\\r?\n)*?(?:=(?!=)|\bin\b)|(?:,[\s\w.*]*)*[)\]][\s)\]]*(?:=(?!=)|in\b)))|\bas[\s\\(]+[\w\x80-\uffff]+\s*\.\s*[\w\x80-\uffff]+/g;
const LAST_WORD = /[\w\x80-\uffff]+$/;
const targetOffsets = new WeakMap<SourceFile, Map<string, number[]>>();

/** The offsets at which an attribute of each name may be assigned. This only says which methods are worth parsing. */
function mayBeTargets(file: SourceFile): Map<string, number[]> {
  return memo(targetOffsets, file, () => {
    const offsets = new Map<string, number[]>();
    for (const { 0: text, index } of file.isStub ? [] : file.text.matchAll(MAY_BE_TARGET))
      append(offsets, (LAST_WORD.exec(text)?.[0] ?? "").normalize("NFKC"), index);
    return offsets;
  });
}

/** The targets `self.name` in the class's own methods. */
export function selfTargetsOf(cls: ClassNode, name: string): MemberAccessNode[] {
  return methodsThatMayAssign(cls, name)
    .flatMap(selfTargetsIn)
    .filter(({ d }) => scopeOwnedBy(cls).mangled(d.member.d.value) === name);
}

export function methodsThatMayAssign(cls: ClassNode, name: string): FunctionNode[] {
  const offsets = mayBeTargets(sourceFileOf(cls));
  // A private name is written without the prefix that mangling gives it.
  const written = /^_[^_].*?(__.+)$/.exec(name)?.[1] ?? "";
  const within = (node: ParseNode, among: number[]): number[] =>
    among.filter((at) => node.start <= at && at < endOf(node));
  const inClass = within(cls, [...(offsets.get(name) ?? []), ...(offsets.get(written) ?? [])]);
  return inClass.length === 0 ? [] : methodsOf(cls).filter((method) => within(method, inClass).length > 0);
}

/** The names that `selfTargetsOf` would read a method for, without most of those that it only guesses. It parses nothing. */
export function maySelfTargetsIn(method: FunctionNode): string[] {
  const { text } = sourceFileOf(method);
  const receiver = receiverOf(method) === "none" ? undefined : method.d.params[0]?.d.name?.d.value;
  const matches = receiver ? text.slice(method.start, endOf(method)).matchAll(MAY_BE_TARGET) : [];
  const onReceiver = [...matches].filter(({ index }) => text.endsWith(receiver ?? "", method.start + index));
  return [...new Set(onReceiver.map(([target]) => target.slice(1)))];
}

/** Whether a stretch of a file may assign an attribute. It parses nothing. */
export function mayAssignAttribute(code: string): boolean {
  return code.search(MAY_BE_TARGET) >= 0;
}
