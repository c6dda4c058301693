/** Recognises calls of the functions that data/guards.toml describes. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { memo, tablePerOwner } from "../../model/maps.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { bindersOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { assignedValueOf, declarationOf } from "../../python/index/targets.ts";
import { argumentOf } from "../../python/syntax/literals.ts";
import { type CallNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { PACKAGE_ROOT } from "../../workspace/assets.ts";

type Purpose =
  | "parse-version"
  | "parse-specifier"
  | "get-signature"
  | "require-module"
  | "get-version"
  | "get-distribution"
  | "skip-if"
  | "skip-unless"
  | "exit"
  | "catch"
  | "expect"
  | "collect"
  | "enter"
  | "save-filters"
  | "filter"
  | "ignore"
  | "escape"
  | "reset-filters"
  | "filter-mark";

type Role = "action" | "message" | "category" | "module" | "append" | "record" | "condition";

interface KnownFunction extends Partial<Record<Role, string>> {
  does: Purpose;
  names: string[];
  positional?: string[];
}

export interface KnownCall {
  does: Purpose;
  node: CallNode;
  argument(role: Role): ParseNode | undefined;
}

let table: { function: KnownFunction[]; variables: { marks: string[]; recorders: string[] } } | undefined;
const recognised = tablePerOwner<ParseNode, KnownFunction | undefined>();

function knowledge(): NonNullable<typeof table> {
  table ??= parse(readFileSync(join(PACKAGE_ROOT, "data", "guards.toml"), "utf8")) as unknown as typeof table;
  return table as NonNullable<typeof table>;
}

export function knownCall(namespaces: Namespaces, node: ParseNode | undefined): KnownCall | undefined {
  if (node?.nodeType !== Kind.Call) return undefined;
  const known = memo(recognised(namespaces), node, () => {
    const callee = node.d.leftExpr;
    const method = callee.nodeType === Kind.MemberAccess ? [`.${callee.d.member.d.value}`] : [];
    // A vendored copy, such as `lib._vendor.packaging.version.Version`, does the same.
    const spellings = [...qualifiedNamesOf(namespaces, callee), ...method];
    const isMeant = (name: string): boolean => spellings.some((each) => each === name || each.endsWith(`.${name}`));
    return knowledge().function.find(({ names }) => names.some(isMeant));
  });
  const argument = (role: Role): ParseNode | undefined => {
    const parameter = known?.[role] ?? role;
    return argumentOf(node, known?.positional?.indexOf(parameter) ?? -1, parameter);
  };
  return known && { does: known.does, node, argument };
}

export function isRecordingFixture(name: string): boolean {
  return knowledge().variables.recorders.includes(name);
}

/** The names that an expression has on the way to its definition, whether or not its package is installed. */
function qualifiedNamesOf(namespaces: Namespaces, node: ParseNode): string[] {
  const referent = namespaces.referentOf(node);
  if (referent)
    return [...referent.steps.map(({ qualified }) => qualified), ...(referent.module ? [referent.module.name] : [])];
  if (node.nodeType === Kind.MemberAccess)
    return qualifiedNamesOf(namespaces, node.d.leftExpr).map((owner) => `${owner}.${node.d.member.d.value}`);
  const [binder] = node.nodeType === Kind.Name ? bindersOf(node) : [];
  const declaration = binder && declarationOf(binder);
  const made = declaration?.kind === "with" ? declaration.value : undefined;
  return made?.nodeType === Kind.Call && made.start + made.length <= node.start
    ? qualifiedNamesOf(namespaces, made.d.leftExpr).map((name) => `${name}()`)
    : [];
}

/** The decorators of a definition, and the marks that a module or a class keeps in a variable. The outermost is first. */
export function marksOf({ sources }: Namespaces, owner: ParseNode): ParseNode[] {
  const isDefinition = owner.nodeType === Kind.Function || owner.nodeType === Kind.Class;
  const scope = owner.nodeType === Kind.Module || owner.nodeType === Kind.Class ? scopeOwnedBy(owner) : undefined;
  const listed = knowledge()
    .variables.marks.flatMap((name) => scope?.bindersOf(name) ?? [])
    .flatMap((binder): ParseNode[] => {
      const value = assignedValueOf(binder);
      return value?.nodeType === Kind.List || value?.nodeType === Kind.Tuple ? value.d.items : value ? [value] : [];
    });
  const decorators = isDefinition ? owner.d.decorators.map(({ d }) => d.expr) : [];
  return [...listed, ...decorators].map((mark) => expressionBehind(sources, mark));
}
