/** Recognises the expressions that mark a declaration, under whatever name they were imported or assigned. */

import type { Description } from "../../model/description.ts";
import { ancestryOf, basesOf, classesOf } from "../../python/index/classes.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import type { Referent } from "../../python/index/referent.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import { argumentOf, constantOf, keywordOf } from "../../python/syntax/literals.ts";
import { dottedPathOf, Kind, Operator, type ParseNode } from "../../python/syntax/nodes.ts";

/** What one mark says. */
export interface Mark {
  message: string | null;
  category: string | null;
}

/** What is needed to tell a marker from any other name. */
export interface Markers {
  namespaces: Namespaces;
  descriptions: readonly Description[];
}

/** A vendored copy of `typing_extensions` counts too. */
const PEP_702 = /^(?:warnings|_py_warnings|(?:.+\.)?typing_extensions)\.deprecated$/;
const MAX_DEPTH = 8;

export function qualifiedNamesOf(markers: Markers, node: ParseNode): string[] {
  return markers.namespaces.referentOf(node)?.steps.map(({ qualified }) => qualified) ?? [];
}

/** Whether a name is PEP 702's class, a subclass of it, or a variable that holds an instance or a `partial` of one. */
export function isMarker(markers: Markers, referent: Referent): boolean {
  if (isDeprecatedClass(markers.namespaces, referent)) return true;
  return assignedValues(markers.namespaces, referent).some(
    (value) => deprecatedInstance(markers, value) ?? isPartial(markers, value),
  );
}

function isDeprecatedClass(namespaces: Namespaces, referent: Referent): boolean {
  const { classes } = ancestryOf(namespaces, classesOf(namespaces, referent));
  const bases = classes.flatMap(basesOf).map((base) => namespaces.referentOf(base));
  return [referent, ...bases].some((each) => each?.steps.some(({ qualified }) => PEP_702.test(qualified)));
}

function isPartial(markers: Markers, node: ParseNode): boolean {
  if (node.nodeType !== Kind.Call || !qualifiedNamesOf(markers, node.d.leftExpr).includes("functools.partial"))
    return false;
  const wrapped = node.d.args[0] && markers.namespaces.referentOf(node.d.args[0].d.valueExpr);
  return wrapped !== undefined && isDeprecatedClass(markers.namespaces, wrapped);
}

function assignedValues(namespaces: Namespaces, { definitions }: Referent): ParseNode[] {
  return definitions.flatMap((definition) => {
    const last = namespaces.bindersOf(definition).at(-1);
    return (last && assignedValueOf(last)) ?? [];
  });
}

/** The mark of an expression whose value is an instance of PEP 702's `deprecated`. */
export function deprecatedInstance(markers: Markers, node: ParseNode, depth = 0): Mark | undefined {
  const { namespaces } = markers;
  const referent = markers.namespaces.referentOf(node.nodeType === Kind.Call ? node.d.leftExpr : node);
  if (!referent || depth > MAX_DEPTH) return undefined;
  const assigned = assignedValues(namespaces, referent);
  if (node.nodeType !== Kind.Call)
    return assigned.map((value) => deprecatedInstance(markers, value, depth + 1)).find(Boolean);
  if (!isDeprecatedClass(namespaces, referent) && !assigned.some((value) => isPartial(markers, value)))
    return undefined;
  const category = keywordOf(node, "category");
  return {
    message: messageOf(markers, argumentOf(node, 0, "message")),
    category: category ? (dottedPathOf(category)?.at(-1) ?? null) : "DeprecationWarning",
  };
}

/** The mark in a call such as `Field(deprecated="why")`. */
export function deprecatedField(markers: Markers, node: ParseNode | undefined): Mark | undefined {
  if (node?.nodeType !== Kind.Call) return undefined;
  const names = qualifiedNamesOf(markers, node.d.leftExpr);
  const keyword = markers.descriptions.find(({ kind, name }) => kind === "field" && names.includes(name))?.message;
  const value = keyword ? keywordOf(node, keyword) : undefined;
  if (!value) return undefined;
  const constant = constantOf(value);
  const message = messageOf(markers, value);
  const isOn = message !== null || (constant?.kind === "bool" && constant.value);
  return deprecatedInstance(markers, value) ?? (isOn ? { message, category: "DeprecationWarning" } : undefined);
}

/** A string, as far as it is made of literals and constants. */
export function messageOf(markers: Markers, node: ParseNode | undefined, depth = 0): string | null {
  if (!node || depth > MAX_DEPTH) return null;
  const piece = (inner: ParseNode): string => messageOf(markers, inner, depth + 1) ?? "…";
  if (node.nodeType === Kind.StringList) return node.d.strings.map(piece).join("");
  if (node.nodeType === Kind.String) return node.d.value;
  if (node.nodeType === Kind.FormatString) {
    const literals = node.d.middleTokens.map(({ start, escapedValue }) => ({ start, text: escapedValue }));
    const fields = node.d.fieldExprs.map((field) => ({ start: field.start, text: piece(field) }));
    return [...literals, ...fields]
      .sort((a, b) => a.start - b.start)
      .map(({ text }) => text)
      .join("");
  }
  if (node.nodeType === Kind.BinaryOperation && node.d.operator === Operator.Add)
    return piece(node.d.leftExpr) + piece(node.d.rightExpr);
  const referent = markers.namespaces.referentOf(node);
  const [assigned] = referent ? assignedValues(markers.namespaces, referent) : [];
  return assigned ? messageOf(markers, assigned, depth + 1) : null;
}
