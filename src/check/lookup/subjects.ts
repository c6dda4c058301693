/** What an expression stands for in the catalog: by its import, or else by its type. */

import { viaGetattr } from "../../catalog/getattr-hooks.ts";
import { isWhole, provided, type StagedDeprecation } from "../../catalog/staged.ts";
import { LineMap } from "../../model/line-map.ts";
import { memo } from "../../model/maps.ts";
import { eitherOf, type Referent } from "../../python/index/referent.ts";
import {
  ancestorsOf,
  type ExpressionNode,
  endOf,
  Kind,
  type MemberAccessNode,
  type NameNode,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { assignedBehind, bindingsOf, type LocalBinding } from "../../python/types/bindings.ts";
import {
  type Ancestor,
  bindsToClass,
  classDefinedBy,
  instanceOf,
  metaclassOf,
  methodOrderOf,
  ownershipOf,
} from "../../python/types/classes.ts";
import {
  NO_SIGNATURES,
  type Signatures,
  signaturesOfConstructor,
  signaturesOfFunction,
  signaturesOfMethod,
} from "../../python/types/signatures.ts";
import { globalValues, type ObjectValue, type Value, valuesOf } from "../../python/types/values.ts";
import type { Context, Subject } from "../context.ts";
import { type Receiver, withInferred } from "./inferred-values.ts";
import { isNamedByDecorator } from "./made-at-run-time.ts";

/** What a name, or a chain of attributes through modules, was imported as. It needs no types. */
export function referentOf(context: Context, node: ParseNode): Referent | undefined {
  if (node.nodeType !== Kind.Name && node.nodeType !== Kind.MemberAccess) return undefined;
  return memo(context.referents, node, () => {
    if (node.nodeType === Kind.Name) return referentOfName(context, node);
    const base = referentOf(context, node.d.leftExpr);
    return base && context.catalog.namespaces.attribute(base, node.d.member.d.value);
  });
}

function referentOfName(context: Context, node: NameNode): Referent | undefined {
  const { catalog, file, program } = context;
  const { namespaces } = catalog;
  const name = node.d.value;
  const bindings = bindingsOf(program, node);
  if (bindings[0]?.kind === "builtin") return namespaces.builtin(name);
  // The binder skips what only runs when `TYPE_CHECKING` is false, and the names that a `__getattr__` gives to `*`.
  if (bindings.length === 0) return namespaces.referentOf(node);
  if (!bindings.some(({ kind }) => kind === "import")) return undefined;
  const alternatives = bindings.flatMap((binding) => {
    if (binding.kind !== "import") return [];
    const referent = namespaces.imported(binding.import, file.module);
    return [{ referent, isFallback: binding.isFallback }];
  });
  return eitherOf(alternatives);
}

export function isCallOf(context: Context, node: ParseNode | undefined, ...names: string[]): boolean {
  const callee = node?.nodeType === Kind.Call ? referentOf(context, node.d.leftExpr) : undefined;
  return callee?.steps.some(({ qualified }) => names.includes(qualified)) ?? false;
}

/** The members of an expression's type. Where a stub hides a name from the evaluator, its source is asked. */
export function valuesAt(context: Context, node: ExpressionNode): Receiver[] {
  const values = baseBehindSuper(context, node) ?? valuesOf(context.program, node);
  const hidden = values.every(({ kind }) => kind === "unknown") && hiddenValues(context, node);
  return hidden || withInferred(context, node, values);
}

/** A name that the stub hides, an instance of such a class, or a variable that is given one. */
function hiddenValues(context: Context, node: ExpressionNode): Value[] | undefined {
  const source = assignedBehind(context.program, node);
  const isCall = source.nodeType === Kind.Call;
  const referent = referentOf(context, isCall ? source.d.leftExpr : node);
  if (!referent || referent.isConditional || referent.definitions.length === 0) return undefined;
  const values = valuesOfReferent(context, referent);
  if (!isCall) return values;
  const [only, other] = values;
  // With `__new__`, a class may give anything.
  const isPlain = only?.kind === "object" && !only.isInstance && !other && !methodSubject(context, only, "__new__");
  return isPlain ? [instanceOf(only)] : undefined;
}

/** The evaluator takes `super()` for `object` when no base has the attribute, as is so of one that was removed. */
function baseBehindSuper(context: Context, node: ExpressionNode): Value[] | undefined {
  const { program } = context;
  const { parent } = node;
  if (parent?.nodeType !== Kind.MemberAccess || !isCallOf(context, node, "builtins.super")) return undefined;
  const [owner] = [...ancestorsOf(node)].flatMap(([outer]) => (outer.nodeType === Kind.Class ? [outer] : []));
  const own = owner && classDefinedBy(program, owner);
  const [deprecation] = own ? lookUp(context, own, parent.d.member.d.value, 1).deprecations : [];
  if (!own || deprecation?.stage !== "removed") return undefined;
  const home = methodOrderOf(program, own).find(
    (ancestor, index) =>
      index > 0 &&
      ancestor?.definition &&
      context.catalog
        .membersOf(ancestor.definition.module, ancestor.definition.name)
        .get(parent.d.member.d.value)
        ?.includes(deprecation),
  );
  return home && [instanceOf({ kind: "object", isInstance: false, type: home.type })];
}

function valuesOfReferent({ program }: Context, { definitions: [definition] }: Referent): Value[] {
  return definition ? globalValues(program, definition.file, definition.name) : [];
}

function signaturesOfValues({ program }: Context, values: Value[]): Signatures {
  const types = values.flatMap((value) => {
    if (value.kind === "function") return signaturesOfFunction(value).types;
    return value.kind === "object" && !value.isInstance ? signaturesOfConstructor(program, value).types : [];
  });
  return { types };
}

function lazily(make: () => Signatures): () => Signatures {
  let made: Signatures | undefined;
  return () => {
    made ??= make();
    return made;
  };
}

export function plainSubject(deprecations: StagedDeprecation[], referent?: Referent): Subject {
  return { deprecations, referent, signatures: () => NO_SIGNATURES };
}

export function subjectOfReferent(context: Context, referent: Referent): Subject {
  const signatures = lazily(() => signaturesOfValues(context, valuesOfReferent(context, referent)));
  return { deprecations: context.catalog.ofReferent(referent), referent, signatures };
}

/** The deprecated APIs that a name or an attribute stands for. Special methods are not among them. */
export function subjectsOf(context: Context, node: NameNode | MemberAccessNode): Subject[] {
  const referent = referentOf(context, node);
  if (referent) return [subjectOfReferent(context, referent)];
  if (node.nodeType === Kind.Name) return localSubjects(context, node);
  return memberSubjects(context, node.d.leftExpr, node.d.member.d.value);
}

export function memberSubjects(context: Context, receiver: ExpressionNode, name: string): Subject[] {
  const owner = referentOf(context, receiver);
  const member = owner && context.catalog.namespaces.attribute(owner, name);
  if (member) return [subjectOfReferent(context, member)];
  const subjects = valuesAt(context, receiver).map((value) => {
    if (value.kind === "module")
      return {
        ...subjectOfReferent(context, context.catalog.namespaces.member(value.module, name)),
        inferred: value.inferred,
      };
    if (value.kind !== "object") return undefined;
    const subject = attributeSubject(context, value, name);
    const made = subject?.deprecations.length ? subclassCalled(context, receiver, value) : undefined;
    return made ? attributeSubject(context, made, name) : subject;
  });
  const isOneOfSeveral = new Set(subjects.map((subject) => subject?.deprecations[0])).size > 1;
  return subjects.flatMap((subject) => (subject ? [{ ...subject, isOneOfSeveral }] : []));
}

/** A `__new__` that declares its own class as the result has the evaluator take each subclass for that base. */
function subclassCalled({ program }: Context, node: ExpressionNode, declared: ObjectValue): ObjectValue | undefined {
  const source = assignedBehind(program, node);
  const [called, other] = source.nodeType === Kind.Call ? valuesOf(program, source.d.leftExpr) : [];
  if (called?.kind !== "object" || called.isInstance || other || !declared.isInstance) return undefined;
  const bases = methodOrderOf(program, called).slice(1);
  return bases.some((base) => base?.type.shared === declared.type.shared) ? instanceOf(called) : undefined;
}

function localSubjects(context: Context, node: NameNode): Subject[] {
  const { catalog, file, program } = context;
  const deprecations = bindingsOf(program, node).flatMap((binding) =>
    binding.kind === "definition" || binding.kind === "variable"
      ? catalog.ofDefinition(file.module, binding.name).filter((deprecation) => concerns(context, deprecation, binding))
      : [],
  );
  return [
    {
      deprecations: [...new Set(deprecations)],
      signatures: lazily(() => signaturesOfValues(context, valuesOf(program, node))),
    },
  ];
}

/** Of several definitions of one name, a decorator marks only its own. */
function concerns(
  { file, text }: Context,
  { origin, when }: StagedDeprecation,
  binding: Extract<LocalBinding, { name: string }>,
): boolean {
  if (origin.kind !== "decorator" || origin.path !== file.path || when.kind !== "always") return true;
  const lines = new LineMap(text);
  return lines.lineAt(binding.node.start) <= origin.line && origin.line <= lines.lineAt(endOf(binding.node));
}

/** `receiver.name`. What a class lacks, its metaclass may have. */
export function attributeSubject(context: Context, receiver: ObjectValue, name: string): Subject | undefined {
  const own = lookUp(context, receiver, name);
  if (own.owner || own.deprecations.length > 0) return toSubject(context, receiver, name, own);
  if (receiver.isInstance) return own.isVague ? undefined : getattrSubject(context, receiver, name);
  const metaclass = metaclassOf(receiver);
  return metaclass && !own.isVague ? attributeSubject(context, metaclass, name) : undefined;
}

function getattrSubject(context: Context, receiver: ObjectValue, name: string): Subject | undefined {
  const deprecations = viaGetattr(lookUp(context, receiver, "__getattr__").deprecations, name);
  return deprecations.length > 0 ? { ...plainSubject(deprecations), onInstance: true } : undefined;
}

/** A method that Python itself calls. `undefined` when no class but `object` has it. */
export function methodSubject(
  context: Context,
  receiver: ObjectValue,
  name: string,
): (Subject & { owner?: Ancestor }) | undefined {
  const found = lookUp(context, receiver, name);
  const isDefined = found.owner ? found.owner.fullName !== "builtins.object" : found.isVague;
  return isDefined || found.deprecations.length > 0
    ? { ...toSubject(context, receiver, name, found), takesSelf: false, owner: found.owner }
    : undefined;
}

interface Found {
  deprecations: StagedDeprecation[];
  owner: Ancestor | undefined;
  /** An unknown base comes before the owner. */
  isVague: boolean;
}

/** Walks the method resolution order to the first class that has the name. A removed member is in none. */
export function lookUp({ program, catalog }: Context, receiver: ObjectValue, name: string, skipped = 0): Found {
  let assigner: Ancestor | undefined;
  let isVague = false;
  const order = methodOrderOf(program, receiver).slice(skipped);
  for (const [depth, ancestor] of order.entries()) {
    if (!ancestor) {
      isVague = true;
      continue;
    }
    const listed =
      (ancestor.definition && catalog.membersOf(ancestor.definition.module, ancestor.definition.name).get(name)) ?? [];
    const ownership = ownershipOf(ancestor, name);
    if (ownership === "class" || listed.some((deprecation) => isWhole(deprecation) || ownership === "none")) {
      // What a subclass assigns to `self` hides a method, or a name that is gone. A property still runs.
      const deprecations = listed.filter(
        ({ target, stage }) => !assigner || (stage !== "removed" && !/method|function/.test(target.kind)),
      );
      const owner = ownership === "none" ? undefined : ancestor;
      const replaces = (below?: Ancestor): boolean => !!below && isNamedByDecorator(catalog.namespaces, below, name);
      isVague ||= deprecations.length > 0 && order.slice(0, depth).some(replaces);
      return {
        deprecations: isVague
          ? deprecations.map((deprecation) => provided(deprecation, "no unknown base has the name"))
          : deprecations,
        owner,
        isVague,
      };
    }
    if (ownership === "instance") assigner ??= ancestor;
  }
  return { deprecations: [], owner: assigner, isVague };
}

function toSubject(context: Context, receiver: Receiver<ObjectValue>, name: string, found: Found): Subject {
  const { program } = context;
  const { deprecations, owner } = found;
  // Where any of several classes may arrive, the use is certain only if each that has the member deprecates it.
  const isInnocent = (rival: Value): boolean => {
    const theirs = rival.kind === "object" ? lookUp(context, rival, name) : undefined;
    return theirs?.owner !== undefined && theirs.deprecations.length === 0;
  };
  const isOpen = deprecations.length > 0 && receiver.inferred?.rivals.some(isInnocent);
  return {
    deprecations: isOpen
      ? deprecations.map((each) => provided(each, "that class is the one that arrives"))
      : deprecations,
    inferred: receiver.inferred,
    onInstance: receiver.isInstance,
    takesSelf: name === "__new__" || (!receiver.isInstance && owner !== undefined && !bindsToClass(owner, name)),
    signatures: lazily(() => signaturesOfMethod(program, receiver, name)),
  };
}
