/**
 * The rule `private-name`: a `__name` that does not exist once it is mangled.
 *
 *     class Bigger(Safe):
 *         def peek(self): return self.__code    # looks for `_Bigger__code`, and `Safe` has `_Safe__code`
 */

import { accessesOf } from "../../python/syntax/accesses.ts";
import { isPrivateName } from "../../python/syntax/mangling.ts";
import { Kind, lastNameOf, type MemberAccessNode, type NameNode, walk } from "../../python/syntax/nodes.ts";
import { bindingsOf } from "../../python/types/bindings.ts";
import {
  type Ancestor,
  classDefinedBy,
  isTypedDict,
  memberNamesOf,
  metaclassOf,
  methodOrderOf,
  ownershipOf,
  slotsOf,
} from "../../python/types/classes.ts";
import { spellingOf } from "../../python/types/mangle-tree.ts";
import type { ObjectValue } from "../../python/types/values.ts";
import { type Context, spanOf } from "../context.ts";
import { valuesAt } from "../lookup/subjects.ts";
import { isLookupCaught } from "../suppress/guards.ts";
import { useKind } from "../use-kind.ts";
import { enclosingClass } from "./classes.ts";

export const PRIVATE_NAME = useKind({
  on: [Kind.Name, Kind.MemberAccess],
  mayApply: ({ settings }, node) => isPrivateName(lastNameOf(node)) && settings.rules.includes("private-name"),
  find: findPrivateName,
});

function findPrivateName(context: Context, node: NameNode | MemberAccessNode): void {
  const name = node.nodeType === Kind.Name ? node : node.d.member;
  if (!context.misspellings || !isPrivateName(spellingOf(name))) return;
  if (isLookupCaught(context.catalog.namespaces, node)) return;
  if (node.nodeType === Kind.MemberAccess) findAttribute(context, node);
  else if (node.d.value === spellingOf(node)) return;
  else if (node.parent?.nodeType === Kind.TypeAnnotation && node.parent.d.valueExpr === node)
    findRenamedKey(context, node);
  else if (accessesOf(node)[0] === "get") findVariable(context, node);
}

function report(context: Context, node: NameNode, owner: string, fault: string, suggestion?: string): void {
  const message = suggestion ? `${fault}; did you mean \`${suggestion}\`?` : `${fault}.`;
  context.misspellings?.push({ node, span: spanOf(node), symbol: `${owner}.${node.d.value}`, message, suggestion });
}

function findVariable(context: Context, node: NameNode): void {
  const { catalog, file, program } = context;
  if (
    bindingsOf(program, node).length > 0 ||
    catalog.namespaces.global(file.path, node.d.value) ||
    isSpelledOut(context, node)
  )
    return;
  const fault = `\`${node.d.value}\` is not defined: inside a class, \`${spellingOf(node)}\` is mangled`;
  report(context, node, file.module.name, fault);
}

function findRenamedKey(context: Context, node: NameNode): void {
  const owner = enclosingClass(node);
  const value = owner && classDefinedBy(context.program, owner);
  if (!value || !isTypedDict(value)) return;
  const fault = `The key \`${spellingOf(node)}\` is renamed to \`${node.d.value}\`; the call syntax of \`TypedDict\` would keep it`;
  report(context, node, `${context.file.module.name}.${owner.d.name.d.value}`, fault);
}

function findAttribute(context: Context, node: MemberAccessNode): void {
  const { member, leftExpr } = node.d;
  const name = member.d.value;
  const values = valuesAt(context, leftExpr).filter(
    (value) => value.kind !== "object" || !/\.NoneType$/.test(value.type.shared.fullName),
  );
  const [first] = values;
  if (first?.kind === "module" && values.length === 1 && name !== spellingOf(member) && accessesOf(node)[0] !== "set") {
    const has = (each: string): boolean => context.catalog.namespaces.member(first.module, each).definitions.length > 0;
    if (has(spellingOf(member)) && !has(name) && !has("__getattr__")) {
      report(
        context,
        member,
        first.module.name,
        `\`${first.module.name}\` has no attribute \`${name}\`: inside a class, \`${spellingOf(member)}\` is mangled`,
      );
    }
  }
  if (first?.kind !== "object" || !values.every((value) => value.kind === "object" && lacks(context, value, node)))
    return;
  const order = methodOrderOf(context.program, first);
  const names = order.flatMap((ancestor) => (ancestor ? memberNamesOf(ancestor) : []));
  const suggestion = names.find(
    (each) => each !== name && each.endsWith(spellingOf(member)) && /^_[^_]|^__/.test(each),
  );
  const { fullName, name: className } = first.type.shared;
  report(context, member, fullName, `\`${className}\` has no attribute \`${name}\``, suggestion);
}

function lacks(context: Context, value: ObjectValue, node: MemberAccessNode): boolean {
  const { program } = context;
  const name = node.d.member.d.value;
  const metaclass = value.isInstance ? undefined : metaclassOf(value);
  const order = [...methodOrderOf(program, value), ...(metaclass ? methodOrderOf(program, metaclass) : [])];
  const known = order.filter(
    (ancestor): ancestor is Ancestor => ancestor !== undefined && ancestor.fullName !== "builtins.object",
  );
  if (order.includes(undefined) || known.length === 0 || known.some(isOpen)) return false;
  if (accessesOf(node)[0] === "set") return value.isInstance && known.every((each) => isClosedTo(each, name));
  return (
    known.every((ancestor) => ownershipOf(ancestor, name) === "none") &&
    !isSpelledOut(context, node.d.member) &&
    !isAssignedElsewhere(context, node)
  );
}

/** A stub leaves out private names, and `__getattr__` can give any. */
function isOpen(ancestor: Ancestor): boolean {
  const hasHook = ["__getattr__", "__getattribute__"].some((hook) => ownershipOf(ancestor, hook) !== "none");
  const isBuiltIn = /^(?:builtins|typing|abc)\./.test(ancestor.fullName);
  return !isBuiltIn && (hasHook || !ancestor.definition || ancestor.definition.module.stub !== null);
}

/** With `__slots__` all the way up, an assignment cannot make the attribute. */
function isClosedTo(ancestor: Ancestor, name: string): boolean {
  const slots = slotsOf(ancestor);
  const allows = (each: string): boolean => each === name || each === "__dict__";
  return (
    slots !== undefined &&
    !slots.some(allows) &&
    ownershipOf(ancestor, name) !== "class" &&
    ownershipOf(ancestor, "__setattr__") === "none"
  );
}

/** Code that writes the mangled name out, for `setattr` or a `__dict__`, may be what makes it. */
function isSpelledOut({ text }: Context, node: NameNode): boolean {
  return text.includes(`"${node.d.value}"`) || text.includes(`'${node.d.value}'`);
}

/** An assignment through another name than `self` makes an attribute that the class does not show. */
function isAssignedElsewhere(context: Context, node: MemberAccessNode): boolean {
  const name = node.d.member.d.value;
  let isAssigned = false;
  walk(context.file.tree, (each) => {
    isAssigned ||=
      each.nodeType === Kind.MemberAccess &&
      each.d.member.d.value === name &&
      accessesOf(each)[0] === "set" &&
      !isOwnAttribute(each);
    return !isAssigned;
  });
  return isAssigned;
}

function isOwnAttribute({ d: { leftExpr }, parent }: MemberAccessNode): boolean {
  let outer = parent;
  while (outer && outer.nodeType !== Kind.Function) outer = outer.parent;
  return (
    leftExpr.nodeType === Kind.Name &&
    outer !== undefined &&
    enclosingClass(outer) !== undefined &&
    outer.d.params[0]?.d.name?.d.value === leftExpr.d.value
  );
}
