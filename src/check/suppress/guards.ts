/** Compatibility code: what never runs with the versions at hand, and what copes with a name being gone. */
import { PYTHON } from "../../catalog/staged.ts";
import { lastPart, qualifiedName } from "../../model/deprecation.ts";
import { constantSourceOf } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { exists } from "../../python/index/referent.ts";
import { ancestorsOf, Kind, lastNameOf, type ParseNode, walk } from "../../python/syntax/nodes.ts";
import { bindingsOf } from "../../python/types/bindings.ts";
import type { Context, Match } from "../context.ts";
import { asWritten } from "./as-written.ts";
import { referentRead, type Supposed } from "./library-versions.ts";
import { type Precondition, preconditionsOf } from "./preconditions.ts";
import { ATTRIBUTE_ERRORS, catches, IMPORT_ERRORS, Reachability } from "./reachability.ts";

/** A deprecated name that is tried first still runs and warns, so it is not guarded. */
export function isGuarded(context: Context, match: Match): boolean {
  const { node } = match.site;
  const reachability = new Reachability(context, match);
  const imports = importsBehind(context, node);
  if (!reachability.canRun(node) || (imports.length > 0 && imports.every((each) => !reachability.canRun(each))))
    return true;
  if (isRerouted(context, match, reachability)) return true;
  if (match.deprecations[0].stage !== "removed") return false;
  if (isPutBack(context, match)) return true;
  const errors = errorsOf(context, match);
  return [node, ...imports].some((each) =>
    reachability.preconditionsOf(each).some((precondition) => {
      if (precondition.kind !== "attempt" && precondition.kind !== "fallback") return false;
      if (!catches(precondition, errors)) return false;
      // Where the new name is missing too, the fallback does run, and fails.
      return precondition.kind === "attempt" || reachability.succeeds(precondition) !== false;
    }),
  );
}

/** `collections.Callable = collections.abc.Callable`, and the uses after it in the file. */
function isPutBack({ matches }: Context, { site, subject, deprecations: [{ target }] }: Match): boolean {
  const putsBack = ({ site: { access, node }, deprecations: [other] }: Match): boolean =>
    access === "set" && node.start <= site.node.start && qualifiedName(other.target) === qualifiedName(target);
  return subject.onInstance === undefined && matches.some(putsBack);
}

/** After `abc = getattr(collections, "abc", collections)`, `abc.Mapping` is not `collections.Mapping`. */
function isRerouted(
  context: Context,
  { site: { node }, parameter, deprecations }: Match,
  reachability: Reachability,
): boolean {
  const { catalog } = context;
  const written = node.nodeType === Kind.MemberAccess ? asWritten(context, node.d.member).parent : undefined;
  if (written?.nodeType !== Kind.MemberAccess || parameter) return false;
  const source = constantSourceOf(catalog.sources, written.d.leftExpr, (each) => reachability.canRun(each));
  const value = source?.kind === "assigned" ? source.value : undefined;
  const module = value && referentRead(catalog.namespaces, value)?.module;
  if (module?.name === deprecations[0].target.module) return false;
  const member = module && catalog.namespaces.member(module, written.d.member.d.value);
  return member !== undefined && exists(member) && catalog.ofReferent(member).length === 0;
}

/**
 * Whether the code around a use was written for the old name, so that no fix may edit it: a fallback, an import or a
 * look-up that is tried, a branch behind `hasattr`, or one that later versions of Python or the library do not take.
 */
export function isCompatibilityCode(context: Context, match: Match, successors: string[]): boolean {
  const nodes = [match.site.node, ...importsBehind(context, match.site.node)];
  const installed = new Reachability(context, match);
  const errors = errorsOf(context, match);
  const handlesAbsence = (precondition: Precondition): boolean =>
    (precondition.kind === "attempt" || precondition.kind === "fallback") && catches(precondition, errors);
  const isLeftBehind = (node: ParseNode, name: string): boolean =>
    !new Reachability(context, match, { package: name, version: name === PYTHON ? "3.99" : "9999" }).canRun(node);
  return (
    nodes.some(
      (node) =>
        !installed.canRun(node) ||
        hasReplacementBeside(context, match, node, successors) ||
        installed.preconditionsOf(node).some(handlesAbsence) ||
        [PYTHON, match.deprecations[0].package].some((name) => isLeftBehind(node, name)),
    ) || installed.probes.length > 0
  );
}

/**
 * `if ready: lib.new()`, `else: lib.old()`, the same with `try`, or `lib.new = lib.old`: whatever the test, its author
 * knows both names. `successors` are replacements that the advice may not name, such as what the old code forwards to.
 */
export function hasReplacementBeside(
  context: Context,
  { deprecations }: Match,
  node: ParseNode,
  successors: string[] = [],
): boolean {
  const { target } = deprecations[0];
  const names = [...successors, ...deprecations.flatMap(({ advice }) => advice.replacements.map(({ name }) => name))]
    .map(lastPart)
    .filter((name) => name !== lastPart(target.name || target.module));
  const assigned = node.parent?.nodeType === Kind.Assignment ? node.parent.d.leftExpr : undefined;
  let isFound =
    assigned?.nodeType === Kind.MemberAccess &&
    node.nodeType === Kind.MemberAccess &&
    names.includes(lastNameOf(assigned)) &&
    lastNameOf(assigned.d.leftExpr) === lastNameOf(node.d.leftExpr);
  for (const [outer, inner] of ancestorsOf(asWritten(context, node))) {
    const branches = branchesOf(outer);
    for (const other of branches.includes(inner) ? branches : [])
      if (other && other !== inner)
        walk(other, (each) => {
          isFound ||= names.includes(lastNameOf(each));
        });
    if (outer.nodeType === Kind.If || outer.nodeType === Kind.Ternary) break;
  }
  return isFound;
}

function branchesOf(node: ParseNode): (ParseNode | undefined)[] {
  if (node.nodeType === Kind.If) return [node.d.ifSuite, node.d.elseSuite];
  if (node.nodeType === Kind.Ternary) return [node.d.ifExpr, node.d.elseExpr];
  return node.nodeType === Kind.Try ? [node.d.trySuite, ...node.d.exceptClauses] : [];
}

/**
 * Whether tests of a package's version keep a use from running with any release before `version`, as
 * `if sys.version_info >= (3, 11):` does. The package may be `python`.
 */
export function runsOnlyFrom(context: Context, match: Match, { package: name, version }: Supposed): boolean {
  return releasesBefore(version, name === PYTHON).every(
    (earlier) => !new Reachability(context, match, { package: name, version: earlier }).canRun(match.site.node),
  );
}

/** Every earlier Python 3. For a library, the first and the last release that there could be before it. */
function releasesBefore(version: string, isPython: boolean): string[] {
  const parts = (/^\d+(?:\.\d+)*/.exec(version)?.[0] ?? "0").split(".").map(Number);
  if (isPython) return Array.from({ length: parts[1] ?? 0 }, (_, minor) => `3.${minor}`);
  const last = parts.findLastIndex((part) => part > 0);
  return last < 0 ? [] : ["0.0.0", [...parts.slice(0, last), (parts[last] ?? 1) - 1, 999, 999].join(".")];
}

/** The errors whose handlers are there for the day that the API is gone. Around an import, one for everything is. */
function errorsOf({ matches }: Context, { parameter, deprecations: [{ target }] }: Match): string[] {
  const isModule = matches.some(
    ({ deprecations: [{ target: other }] }) =>
      other.kind === "module" && qualifiedName(other) === qualifiedName(target),
  );
  const broad = isModule ? ["Exception", "BaseException"] : [];
  return parameter ? ["TypeError"] : [...IMPORT_ERRORS, ...ATTRIBUTE_ERRORS, ...broad];
}

/** Where a name, or the first name of a dotted one, was imported. A guard there covers each later use. */
export function importsBehind({ program }: Context, node: ParseNode): ParseNode[] {
  if (node.nodeType !== Kind.Name) return [];
  return bindingsOf(program, node).flatMap((binding) => (binding.kind === "import" ? [binding.node] : []));
}

/** Whether the failure to find an attribute or a variable at a node is caught in the same function. */
export function isLookupCaught(namespaces: Namespaces, node: ParseNode): boolean {
  return preconditionsOf(namespaces, node).some((each) => each.kind === "attempt" && catches(each, ATTRIBUTE_ERRORS));
}
