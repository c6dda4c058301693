/** Finds the marks in a type annotation, such as `Annotated[int, deprecated("why")]` and `int | Deprecated[None]`. */
import { and, argument, type Condition, NEVER, not, or, type Parameter } from "../../model/condition.ts";
import { isSameConstant } from "../../model/constant.ts";
import { ancestryOf, classesOf } from "../../python/index/classes.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import { dottedPathOf, Kind, Operator, type ParseNode } from "../../python/syntax/nodes.ts";
import { parse, quotedExpression } from "../../python/syntax/parse.ts";
import {
  deprecatedField,
  deprecatedInstance,
  type Mark,
  type Markers,
  messageOf,
  qualifiedNamesOf,
} from "./markers.ts";

/** Qualifiers say nothing of the type, so a mark inside one is still at the top. */
const QUALIFIERS = new Set(["Final", "ClassVar", "Required", "NotRequired", "ReadOnly", "InitVar"]);
const DISPLAY_TYPES: Partial<Record<ParseNode["nodeType"], string>> = {
  [Kind.List]: "list",
  [Kind.Tuple]: "tuple",
  [Kind.Set]: "set",
  [Kind.Dictionary]: "dict",
};

/** A type with its quotes, qualifiers and metadata taken off, and the mark that was among them. */
interface Unwrapped {
  type: ParseNode;
  mark: Mark | undefined;
}

export function unwrap(markers: Markers, node: ParseNode, isField = false): Unwrapped {
  const unquoted = quotedExpression(node);
  if (unquoted) return unwrap(markers, unquoted, isField);
  const [first, ...rest] = itemsOf(node);
  if (qualifiedNamesOf(markers, classNodeOf(node)).includes("sundown.Deprecated")) {
    // A bare `Deprecated`, like a bare `Final`, leaves the type to inference.
    const type = first ? unwrap(markers, first).type : node;
    return { type, mark: { message: messageOf(markers, rest[0]), category: null } };
  }
  if (!first) return { type: node, mark: undefined };
  const form = formOf(markers, node);
  if (form !== "Annotated" && !QUALIFIERS.has(form)) return { type: node, mark: undefined };
  const inner = unwrap(markers, first, isField);
  const own = rest
    .map((item) => deprecatedInstance(markers, item) ?? (isField ? deprecatedField(markers, item) : undefined))
    .find(Boolean);
  return { type: inner.type, mark: own ? { message: own.message, category: null } : inner.mark };
}

function itemsOf(node: ParseNode): ParseNode[] {
  return node.nodeType === Kind.Index ? node.d.items.map(({ d }) => d.valueExpr) : [];
}

/** The name of a subscripted special form, such as `Optional`, under whatever alias. */
function formOf(markers: Markers, node: ParseNode): string {
  const names = node.nodeType === Kind.Index ? qualifiedNamesOf(markers, node.d.leftExpr) : [];
  return names.map((name) => /^(?:typing|typing_extensions|dataclasses)\.(\w+)$/.exec(name)?.[1]).find(Boolean) ?? "";
}

function unionMembers(markers: Markers, node: ParseNode, outer?: Mark): Unwrapped[] {
  const { type, mark = outer } = unwrap(markers, node);
  const form = formOf(markers, type);
  const isPipe = type.nodeType === Kind.BinaryOperation && type.d.operator === Operator.BitwiseOr;
  const parts = isPipe
    ? [type.d.leftExpr, type.d.rightExpr]
    : form === "Union" || form === "Optional"
      ? itemsOf(type)
      : [];
  const members = parts.flatMap((part) => unionMembers(markers, part, mark));
  const none = form === "Optional" ? unionMembers(markers, NONE, mark) : [];
  return parts.length > 0 ? [...members, ...none] : [{ type, mark }];
}

const NONE = (parse("None").tree.d.statements[0] as Extract<ParseNode, { nodeType: typeof Kind.StatementList }>).d
  .statements[0] as ParseNode;

/** For `int | Deprecated[None]`: arguments of a marked member's type, and a default that has it. */
export function unionMarks(
  markers: Markers,
  annotation: ParseNode,
  parameter: Parameter,
  fallback: ParseNode | undefined,
): { mark: Mark; when: Condition }[] {
  const members = unionMembers(markers, annotation);
  const live = members.filter(({ mark }) => !mark).map(({ type }) => type);
  return members.flatMap(({ type, mark }) => {
    if (!mark) return [];
    const narrower = live.filter((other) => isWithin(markers, other, type));
    const passed = and(
      hasType(markers, type, parameter),
      ...narrower.map((other) => not(hasType(markers, other, parameter))),
    );
    const byDefault =
      fallback &&
      literalHas(markers, fallback, type) &&
      !narrower.some((other) => literalHas(markers, fallback, other));
    return [{ mark, when: or(passed, byDefault ? not(argument(parameter)) : NEVER) }];
  });
}

function classNodeOf(type: ParseNode): ParseNode {
  return type.nodeType === Kind.Index ? type.d.leftExpr : type;
}

function classNameOf(markers: Markers, type: ParseNode): string | undefined {
  return constantOf(type)?.kind === "none"
    ? "None"
    : (qualifiedNamesOf(markers, classNodeOf(type))[0] ?? localName(markers, type));
}

function localName(markers: Markers, type: ParseNode): string | undefined {
  const [definition] = markers.namespaces.referentOf(classNodeOf(type))?.definitions ?? [];
  return definition && `${definition.module.name}.${definition.name}`;
}

function hasType(markers: Markers, type: ParseNode, parameter: Parameter): Condition {
  if (formOf(markers, type) === "Literal") {
    const values = itemsOf(type).flatMap((item) => constantOf(item) ?? enumMember(markers, item) ?? []);
    return argument(parameter, { kind: "value", values, identical: true });
  }
  const name = classNameOf(markers, type);
  return name
    ? argument(parameter, { kind: "type", types: [name] })
    : and(argument(parameter), { kind: "opaque", text: "its type" });
}

function enumMember(markers: Markers, node: ParseNode): { kind: "named"; name: string } | undefined {
  const owner = node.nodeType === Kind.MemberAccess ? classNameOf(markers, node.d.leftExpr) : undefined;
  return owner ? { kind: "named", name: `${owner}.${dottedPathOf(node)?.at(-1)}` } : undefined;
}

/** Whether an argument of the first type would also pass the test for the second. */
function isWithin(markers: Markers, inner: ParseNode, outer: ParseNode): boolean {
  if (formOf(markers, outer) === "Literal") return false;
  if (formOf(markers, inner) === "Literal") return true;
  const { namespaces } = markers;
  const [own = [], wanted = []] = [inner, outer].map((type) =>
    classesOf(namespaces, namespaces.referentOf(classNodeOf(type))),
  );
  return ancestryOf(namespaces, own).classes.some((cls) => wanted.includes(cls));
}

function literalHas(markers: Markers, literal: ParseNode, type: ParseNode): boolean {
  const constant = constantOf(literal);
  if (formOf(markers, type) === "Literal") {
    const values = itemsOf(type).flatMap((item) => constantOf(item) ?? []);
    return constant !== undefined && values.some((value) => isSameConstant(value, constant));
  }
  const own = constant?.kind ?? DISPLAY_TYPES[literal.nodeType];
  return classNameOf(markers, type) === (own === "none" ? "None" : `builtins.${own}`);
}
