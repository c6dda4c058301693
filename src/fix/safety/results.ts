/** Whether a replacement gives the kind of value that the code around a use expects. */
import type { Context, Match } from "../../check/context.ts";
import { lookUp, methodSubject, valuesAt } from "../../check/lookup/subjects.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { lengthOf } from "../../python/syntax/literals.ts";
import { callOf, type ExpressionNode, Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { instanceOf, methodOrderOf } from "../../python/types/classes.ts";
import { meetsProtocol, returnedValues, tupleLengthOf } from "../../python/types/compatibility.ts";
import type { Signatures } from "../../python/types/signatures.ts";
import { globalValues, type ObjectValue, type Value } from "../../python/types/values.ts";
import { variablesNamed } from "../imports/bindings.ts";

/** What an API is, and how it is called. */
export interface Evaluated {
  values: Value[];
  signatures: Signatures;
}

type Category = "class" | "function" | "data";

/** For a replacement that is not known to be equivalent. */
export function resultFits(context: Context, match: Match, after: Evaluated): boolean {
  const { site, subject } = match;
  const before = { values: valuesOfUse(context, match), signatures: subject.signatures() };
  const old = categoryOf(context, before) ?? categoryInRegistry(match);
  const next = categoryOf(context, after);
  const call = callOf(site.node);
  // A method cannot stand for an attribute, nor the reverse. A variable may well have held a class.
  if (old && next && (old === "data") !== (next === "data")) return old === "data" && next === "class";
  if (next === "data")
    return !call && areRelated(context, before.values, after.values) && suitUses(context, site.node, after.values);
  // A class that is not called may be a base, or the argument of `isinstance`.
  if (old === "class" && next === "function" && !call && site.node.nodeType !== Kind.ImportFromAs) return false;
  const [gave, gives] = [resultsOf(context, before), resultsOf(context, after)];
  // A coroutine that nobody awaits never runs.
  if (gives.some(isCoroutine) && !gave.some(isCoroutine) && call?.parent?.nodeType !== Kind.Await) return false;
  if (call?.parent?.nodeType === Kind.StatementList) return true;
  const isRelated = (old === "class" && next === "class") || areRelated(context, gave, gives);
  return isRelated && (!call || suitUses(context, call, gives));
}

function valuesOfUse(context: Context, { site: { node }, subject }: Match): Value[] {
  const [definition] = subject.referent?.definitions ?? [];
  if (definition) return globalValues(context.program, definition.file, definition.name);
  return node.nodeType === Kind.Name || node.nodeType === Kind.MemberAccess ? valuesAt(context, node) : [];
}

function categoryOf(context: Context, { values: [value] }: Evaluated): Category | undefined {
  if (value?.kind !== "object") return value?.kind === "function" ? "function" : undefined;
  if (!value.isInstance) return "class";
  return methodSubject(context, value, "__call__") ? "function" : "data";
}

/** What was removed has no type left. */
function categoryInRegistry({ deprecations: [{ origin, target }] }: Match): Category | undefined {
  if (origin.kind !== "registry" || target.kind === "module") return undefined;
  if (/function|method|decorator/.test(target.kind)) return "function";
  return /class|exception/.test(target.kind) ? "class" : "data";
}

function resultsOf({ program }: Context, { values: [value], signatures }: Evaluated): Value[] {
  return value?.kind === "object" && !value.isInstance ? [instanceOf(value)] : returnedValues(program, signatures);
}

function isCoroutine(value: Value): boolean {
  return value.kind === "object" && /^(?:typing\.Coroutine|types\.CoroutineType)$/.test(value.type.shared.fullName);
}

/** The instances among some values, `None` apart. `undefined` if any value is something else, or not known. */
function instancesIn(values: Value[]): ObjectValue[] | undefined {
  const instances = values.filter((each): each is ObjectValue => each.kind === "object" && each.isInstance);
  const isKnown = instances.length > 0 && instances.length === values.length;
  return isKnown ? instances.filter(({ type }) => !type.shared.fullName.endsWith(".NoneType")) : undefined;
}

/** Whether an old class and a new one are related by inheritance. `mktemp`'s `str` and `mkstemp`'s tuple are not. */
function areRelated({ program }: Context, before: Value[], after: Value[]): boolean {
  const [old, next] = [instancesIn(before), instancesIn(after)];
  const isA = (value: ObjectValue, base: ObjectValue): boolean =>
    meetsProtocol(program, value, base) ||
    methodOrderOf(program, value).some((each) => !each || each.fullName === base.type.shared.fullName);
  return !old?.length || !next || old.some((a) => next.some((b) => isA(a, b) || isA(b, a)));
}

/** Whether a value has each attribute that the file reads from it, and as many items as it unpacks. */
function suitUses(context: Context, expression: ParseNode, values: Value[]): boolean {
  const suits = (value: ObjectValue, { parent }: ParseNode): boolean => {
    if (parent?.nodeType === Kind.MemberAccess) {
      const { owner, isVague } = lookUp(context, value, parent.d.member.d.value);
      return owner !== undefined || isVague || methodSubject(context, value, "__getattr__") !== undefined;
    }
    const lengths = [
      parent?.nodeType === Kind.Assignment ? lengthOf(parent.d.leftExpr) : undefined,
      tupleLengthOf(value),
    ];
    return lengths.includes(undefined) || lengths[0] === lengths[1];
  };
  const uses = [expression, ...readersOf(expression)];
  const instances = instancesIn(values) ?? [];
  return instances.length === 0 || instances.some((value) => uses.every((use) => suits(value, use)));
}

/** The reads of the variable to which an expression alone is assigned. */
function readersOf({ parent }: ParseNode): ExpressionNode[] {
  const target = parent?.nodeType === Kind.Assignment ? parent.d.leftExpr : undefined;
  if (target?.nodeType !== Kind.Name || bindersOf(target).length !== 1) return [];
  return variablesNamed(sourceFileOf(target), target.d.value).filter(
    (node) => node !== target && bindersOf(node)[0] === target,
  );
}
