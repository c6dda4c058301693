import { ancestryOf } from "../../python/bases.ts";
import { argumentOf, constantOf, keywordOf } from "../../python/literals.ts";
import type { Namespaces } from "../../python/namespaces.ts";
import { parseHeader } from "../../python/parse.ts";
import type { Referent } from "../../python/referent.ts";
import { dottedPathOf, Kind, Operator, type ParseNode } from "../../python/syntax.ts";

/** What one mark says. */
export interface Mark {
  message: string | null;
  category: string | null;
}

/** The file in which an expression stands. */
export interface Site {
  namespaces: Namespaces;
  file: string;
}

/** A vendored copy of `typing_extensions` counts too. */
const PEP_702 = /^(?:warnings|_py_warnings|(?:.+\.)?typing_extensions)\.deprecated$/;
/** Functions that declare a field, and the keyword with which each deprecates it. */
const FIELD_SPECIFIERS: Record<string, string> = {
  "pydantic.Field": "deprecated",
  "pydantic.fields.Field": "deprecated",
  "pydantic.computed_field": "deprecated",
  "pydantic.fields.computed_field": "deprecated",
};
const MAX_DEPTH = 8;

export function referentOf({ namespaces, file }: Site, node: ParseNode): Referent | undefined {
  const path = dottedPathOf(node);
  const found = path && namespaces.path(file, path);
  return found?.rest.length === 0 ? found.referent : undefined;
}

export function qualifiedNamesOf(site: Site, node: ParseNode): string[] {
  return referentOf(site, node)?.steps.map(({ qualified }) => qualified) ?? [];
}

/** Whether a name is PEP 702's class, a subclass of it, or a variable that holds an instance or a `partial` of one. */
export function isMarker(namespaces: Namespaces, referent: Referent): boolean {
  if (isDeprecatedClass(namespaces, referent)) return true;
  return assignedValues(namespaces, referent).some(
    ([site, value]) => deprecatedInstance(site, value) ?? isPartial(site, value),
  );
}

function isDeprecatedClass(namespaces: Namespaces, referent: Referent): boolean {
  return ancestryOf(namespaces, referent).some(({ steps }) => steps.some(({ qualified }) => PEP_702.test(qualified)));
}

function isPartial(site: Site, node: ParseNode): boolean {
  if (node.nodeType !== Kind.Call || !qualifiedNamesOf(site, node.d.leftExpr).includes("functools.partial"))
    return false;
  const wrapped = node.d.args[0] && referentOf(site, node.d.args[0].d.valueExpr);
  return wrapped !== undefined && isDeprecatedClass(site.namespaces, wrapped);
}

function assignedValues(namespaces: Namespaces, { definitions }: Referent): [Site, ParseNode][] {
  return definitions.flatMap(({ file, bindings }): [Site, ParseNode][] => {
    const binding = bindings.at(-1);
    const isAssignment = binding?.kind === "variable" && binding.block.kind === "other";
    const statement = isAssignment ? parseHeader(namespaces.sources.text(file), binding.block) : undefined;
    return statement?.nodeType === Kind.Assignment ? [[{ namespaces, file }, statement.d.rightExpr]] : [];
  });
}

/** The mark of an expression whose value is an instance of PEP 702's `deprecated`. */
export function deprecatedInstance(site: Site, node: ParseNode, depth = 0): Mark | undefined {
  const { namespaces } = site;
  const referent = referentOf(site, node.nodeType === Kind.Call ? node.d.leftExpr : node);
  if (!referent || depth > MAX_DEPTH) return undefined;
  const assigned = assignedValues(namespaces, referent);
  if (node.nodeType !== Kind.Call)
    return assigned.map(([at, value]) => deprecatedInstance(at, value, depth + 1)).find(Boolean);
  if (!isDeprecatedClass(namespaces, referent) && !assigned.some(([at, value]) => isPartial(at, value)))
    return undefined;
  const category = keywordOf(node, "category");
  return {
    message: messageOf(site, argumentOf(node, 0, "message")),
    category: category ? (dottedPathOf(category)?.at(-1) ?? null) : "DeprecationWarning",
  };
}

/** The mark in a call such as `Field(deprecated="why")`. */
export function deprecatedField(site: Site, node: ParseNode | undefined): Mark | undefined {
  if (node?.nodeType !== Kind.Call) return undefined;
  const keyword = qualifiedNamesOf(site, node.d.leftExpr)
    .map((name) => FIELD_SPECIFIERS[name])
    .find(Boolean);
  const value = keyword ? keywordOf(node, keyword) : undefined;
  if (!value) return undefined;
  const constant = constantOf(value);
  const message = messageOf(site, value);
  const isOn = message !== null || (constant?.kind === "bool" && constant.value);
  return deprecatedInstance(site, value) ?? (isOn ? { message, category: "DeprecationWarning" } : undefined);
}

/** A string, as far as it is made of literals and constants. */
export function messageOf(site: Site, node: ParseNode | undefined, depth = 0): string | null {
  if (!node || depth > MAX_DEPTH) return null;
  const piece = (inner: ParseNode): string => messageOf(site, inner, depth + 1) ?? "…";
  if (node.nodeType === Kind.StringList) return node.d.strings.map(piece).join("");
  if (node.nodeType === Kind.String) return node.d.value;
  if (node.nodeType === Kind.FormatString) {
    const literals = node.d.middleTokens.map(({ start, escapedValue }) => ({ start, text: escapedValue }));
    // Tokens keep the offsets of the text that was parsed, and nodes may have been moved since.
    const fields = node.d.fieldExprs.map((field) => ({
      start: field.start - node.start + node.d.token.start,
      text: piece(field),
    }));
    return [...literals, ...fields]
      .sort((a, b) => a.start - b.start)
      .map(({ text }) => text)
      .join("");
  }
  if (node.nodeType === Kind.BinaryOperation && node.d.operator === Operator.Add)
    return piece(node.d.leftExpr) + piece(node.d.rightExpr);
  const referent = referentOf(site, node);
  const [assigned] = referent ? assignedValues(site.namespaces, referent) : [];
  return assigned ? messageOf(assigned[0], assigned[1], depth + 1) : null;
}
