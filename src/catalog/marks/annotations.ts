import { and, argument, type Condition, NEVER, not, or, type Parameter } from "../../model/condition.ts";
import { isSameConstant } from "../../model/constant.ts";
import { ancestryOf } from "../../python/bases.ts";
import { constantOf } from "../../python/literals.ts";
import { parse } from "../../python/parse.ts";
import { dottedPathOf, Kind, Operator, type ParseNode, stringOf } from "../../python/syntax.ts";
import {
  deprecatedField,
  deprecatedInstance,
  type Mark,
  messageOf,
  qualifiedNamesOf,
  referentOf,
  type Site,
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

export function unwrap(site: Site, node: ParseNode, isField = false): Unwrapped {
  const quoted = stringOf(node);
  const [statement] = quoted ? parse(`(${quoted}\n)`).tree.d.statements : [];
  const unquoted = statement?.nodeType === Kind.StatementList ? statement.d.statements[0] : undefined;
  if (unquoted) return unwrap(site, unquoted, isField);
  const [first, ...rest] = itemsOf(node);
  if (qualifiedNamesOf(site, classNodeOf(node)).includes("sundown.Deprecated")) {
    // A bare `Deprecated`, like a bare `Final`, leaves the type to inference.
    const type = first ? unwrap(site, first).type : node;
    return { type, mark: { message: messageOf(site, rest[0]), category: null } };
  }
  if (!first) return { type: node, mark: undefined };
  const form = formOf(site, node);
  if (form !== "Annotated" && !QUALIFIERS.has(form)) return { type: node, mark: undefined };
  const inner = unwrap(site, first, isField);
  const own = rest
    .map((item) => deprecatedInstance(site, item) ?? (isField ? deprecatedField(site, item) : undefined))
    .find(Boolean);
  return { type: inner.type, mark: own ? { message: own.message, category: null } : inner.mark };
}

function itemsOf(node: ParseNode): ParseNode[] {
  return node.nodeType === Kind.Index ? node.d.items.map(({ d }) => d.valueExpr) : [];
}

/** The name of a subscripted special form, such as `Optional`, under whatever alias. */
function formOf(site: Site, node: ParseNode): string {
  const names = node.nodeType === Kind.Index ? qualifiedNamesOf(site, node.d.leftExpr) : [];
  return names.map((name) => /^(?:typing|typing_extensions|dataclasses)\.(\w+)$/.exec(name)?.[1]).find(Boolean) ?? "";
}

function unionMembers(site: Site, node: ParseNode, outer?: Mark): Unwrapped[] {
  const { type, mark = outer } = unwrap(site, node);
  const form = formOf(site, type);
  const isPipe = type.nodeType === Kind.BinaryOperation && type.d.operator === Operator.BitwiseOr;
  const parts = isPipe
    ? [type.d.leftExpr, type.d.rightExpr]
    : form === "Union" || form === "Optional"
      ? itemsOf(type)
      : [];
  const members = parts.flatMap((part) => unionMembers(site, part, mark));
  const none = form === "Optional" ? unionMembers(site, NONE, mark) : [];
  return parts.length > 0 ? [...members, ...none] : [{ type, mark }];
}

const NONE = (parse("None").tree.d.statements[0] as Extract<ParseNode, { nodeType: typeof Kind.StatementList }>).d
  .statements[0] as ParseNode;

/** For `int | Deprecated[None]`: arguments of a marked member's type, and a default that has it. */
export function unionMarks(
  site: Site,
  annotation: ParseNode,
  parameter: Parameter,
  fallback: ParseNode | undefined,
): { mark: Mark; when: Condition }[] {
  const members = unionMembers(site, annotation);
  const live = members.filter(({ mark }) => !mark).map(({ type }) => type);
  return members.flatMap(({ type, mark }) => {
    if (!mark) return [];
    const narrower = live.filter((other) => isWithin(site, other, type));
    const passed = and(
      hasType(site, type, parameter),
      ...narrower.map((other) => not(hasType(site, other, parameter))),
    );
    const byDefault =
      fallback && literalHas(site, fallback, type) && !narrower.some((other) => literalHas(site, fallback, other));
    return [{ mark, when: or(passed, byDefault ? not(argument(parameter)) : NEVER) }];
  });
}

function classNodeOf(type: ParseNode): ParseNode {
  return type.nodeType === Kind.Index ? type.d.leftExpr : type;
}

function classNameOf(site: Site, type: ParseNode): string | undefined {
  return constantOf(type)?.kind === "none"
    ? "None"
    : (qualifiedNamesOf(site, classNodeOf(type))[0] ?? localName(site, type));
}

function localName(site: Site, type: ParseNode): string | undefined {
  const [definition] = referentOf(site, classNodeOf(type))?.definitions ?? [];
  return definition && `${definition.module.name}.${definition.name}`;
}

function hasType(site: Site, type: ParseNode, parameter: Parameter): Condition {
  if (formOf(site, type) === "Literal") {
    const values = itemsOf(type).flatMap((item) => constantOf(item) ?? enumMember(site, item) ?? []);
    return argument(parameter, { kind: "value", values, identical: true });
  }
  const name = classNameOf(site, type);
  return name
    ? argument(parameter, { kind: "type", types: [name] })
    : and(argument(parameter), { kind: "opaque", text: "its type" });
}

function enumMember(site: Site, node: ParseNode): { kind: "named"; name: string } | undefined {
  const owner = node.nodeType === Kind.MemberAccess ? classNameOf(site, node.d.leftExpr) : undefined;
  return owner ? { kind: "named", name: `${owner}.${dottedPathOf(node)?.at(-1)}` } : undefined;
}

/** Whether an argument of the first type would also pass the test for the second. */
function isWithin(site: Site, inner: ParseNode, outer: ParseNode): boolean {
  if (formOf(site, outer) === "Literal") return false;
  if (formOf(site, inner) === "Literal") return true;
  const own = referentOf(site, classNodeOf(inner));
  const wanted = referentOf(site, classNodeOf(outer))?.definitions[0];
  const ancestors = own && wanted ? ancestryOf(site.namespaces, own).flatMap(({ definitions }) => definitions) : [];
  return ancestors.some(({ file, name }) => file === wanted?.file && name === wanted.name);
}

function literalHas(site: Site, literal: ParseNode, type: ParseNode): boolean {
  const constant = constantOf(literal);
  if (formOf(site, type) === "Literal") {
    const values = itemsOf(type).flatMap((item) => constantOf(item) ?? []);
    return constant !== undefined && values.some((value) => isSameConstant(value, constant));
  }
  const own = constant?.kind ?? DISPLAY_TYPES[literal.nodeType];
  return classNameOf(site, type) === (own === "none" ? "None" : `builtins.${own}`);
}
