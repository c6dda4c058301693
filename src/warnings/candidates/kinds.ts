/** Guesses from a site's syntax whether the name that it defines is a candidate too. A wrong guess only costs time. */
import { basesOf } from "../../python/index/classes.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { formalsOf, signatureOf } from "../../python/index/signatures.ts";
import { argumentOf, constantOf, keywordOf } from "../../python/syntax/literals.ts";
import {
  ancestorsOf,
  type ClassNode,
  callOf,
  childrenOf,
  type FunctionNode,
  isVariableName,
  Kind,
  lastNameOf,
  type NameNode,
  type ParseNode,
  statementAround,
  variablesIn,
  walk,
} from "../../python/syntax/nodes.ts";
import { namesWrittenBy } from "../interpreter/body.ts";
import { givesResult, isPrivate, sizeOf } from "../interpreter/functions.ts";
import { type CandidateKind, type CandidateNames, speaksOfWarnings } from "./names.ts";
import { isGivenToPartial, isInDecorator, referenceOf, type Site } from "./sites.ts";

/** From this round of the search on, a new candidate has to speak of warnings in its name or in its code. */
const MAX_UNNAMED_ROUNDS = 2;
/** Sizes of functions, in nodes. */
const MAX_FORWARDING = 350;
const MAX_MESSENGER = 200;
const CONSTRUCTOR = /^__(?:init|new)__$/;
/** A class that warns in one of these does so for whatever it is applied to or stands in for. */
const PROTOCOL = /^__(?:get|set|delete|set_name|getattr|getattribute)__$/;
/** A class that makes a wrapper in one of these is a factory. */
const MAKES_WRAPPERS = /^__(?:init|new|call|set_name|get|init_subclass)__$/;

export function addCandidates(candidates: CandidateNames, site: Site, round: number): void {
  const { statement, classes, mentions } = site;
  const isNear = round < MAX_UNNAMED_ROUNDS || mentions.some(({ d }) => speaksOfWarnings(d.value));
  const add = (name: string, kind: CandidateKind): void => {
    if (isNear || speaksOfWarnings(name)) candidates.add(name, kind);
  };
  const inside = mentions.filter((mention) => !isInDecorator(site, mention));
  if (classes.some(isWarningClass)) return;
  if (statement.nodeType === Kind.Class) {
    const inherits = inside.some(({ d }) => candidates.is(d.value, "factory"));
    // A subclass of a metaclass may only fill in a table, which its base turns into warnings.
    if (basesOf(statement).some((base) => candidates.is(lastNameOf(base), "metaclass")))
      addMetaclass(candidates, statement);
    else if (inherits && !isWarningClass(statement)) add(statement.d.name.d.value, "factory");
    return;
  }
  if (statement.nodeType !== Kind.Function) {
    if (classes.length === 0) for (const mention of mentions) addAlias(candidates, statement, mention);
    return;
  }
  const name = statement.d.name.d.value;
  const owner = classes.at(-1)?.d.name.d.value;
  const warns = inside.some(({ d }) => !candidates.isOnlyFactory(d.value));
  const makes = (): boolean => inside.some((mention) => makesWrapper(candidates, statement, mention));
  if (owner && (warns || inside.length < mentions.length)) {
    if (CONSTRUCTOR.test(name)) candidates.bases.add(owner);
    else candidates.methods.add(name);
  }
  if (!name.endsWith("__")) {
    if (makes()) add(name, "factory");
    // A function that does nothing but pass on a message is as near to the warning as the one that it calls.
    if (warns && isMessenger(statement, inside)) candidates.add(name, "helper");
    else if (warns && mayWarnForCaller(name, inside, owner !== undefined)) add(name, "helper");
  } else if (owner) {
    const isWrapper = name === "__call__" && formalsOf(statement).some(({ kind }) => kind === "args");
    if ((warns && (isWrapper || PROTOCOL.test(name))) || (MAKES_WRAPPERS.test(name) && makes())) add(owner, "factory");
    const cls = classes.at(-1) as ClassNode;
    const isMetaclass = basesOf(cls).some((base) => /^(?:type|\w*Meta)$/.test(lastNameOf(base)));
    if (isMetaclass && candidates.is(owner, "factory")) addMetaclass(candidates, cls);
  }
}

function addMetaclass(candidates: CandidateNames, { d }: ClassNode): void {
  for (const kind of ["factory", "metaclass"] as const) candidates.add(d.name.d.value, kind);
}

/** Such a class speaks of warnings without giving any. */
function isWarningClass(cls: ClassNode): boolean {
  return [cls.d.name, ...basesOf(cls)].some((each) => lastNameOf(each).endsWith("Warning"));
}

/** `import ... as`, `alert = warnings.warn`, `retired = deprecated(since="2.0")`. */
function addAlias(candidates: CandidateNames, statement: ParseNode, mention: NameNode): void {
  const name = mention.d.value;
  const imported = mention.parent?.nodeType === Kind.ModuleName ? mention.parent.parent : mention.parent;
  const isImport = imported?.nodeType === Kind.ImportAs || imported?.nodeType === Kind.ImportFromAs;
  const value = statement.nodeType === Kind.Assignment ? statement.d.rightExpr : undefined;
  const isPlainTarget = statement.nodeType === Kind.Assignment && statement.d.leftExpr.nodeType !== Kind.MemberAccess;
  const alias = isImport ? imported.d.alias?.d.value : isPlainTarget ? namesWrittenBy(statement)[0] : undefined;
  if (!alias || alias.endsWith("__") || alias.endsWith("Warning")) return;
  const reference = referenceOf(mention);
  if (isImport || value === reference || isGivenToPartial(reference)) {
    const known = candidates.kindsOf(name);
    const guessed: CandidateKind[] = name === "warn" ? ["helper"] : ["helper", "factory"];
    for (const kind of known.length > 0 ? known : guessed) candidates.add(alias, kind);
  } else if (value?.nodeType === Kind.Call && (speaksOfWarnings(name + alias) || isPrivate(alias))) {
    candidates.add(alias, "factory");
  }
}

/** A public function that does work of its own is no helper, unless its `stacklevel` aims past its caller. */
function mayWarnForCaller(name: string, mentions: NameNode[], isMethod: boolean): boolean {
  const aimsFurther = (mention: NameNode): boolean => {
    const call = callOf(referenceOf(mention));
    const level =
      call && (mention.d.value === "warn" ? argumentOf(call, 2, "stacklevel") : keywordOf(call, "stacklevel"));
    const constant = level && constantOf(level);
    if (!level || constant) return constant?.kind === "int" && constant.value > 2;
    // Many classes share each method's name, so a method that computes its level would lead everywhere.
    return level.nodeType !== Kind.Call || !isMethod;
  };
  return isPrivate(name) || speaksOfWarnings(name) || mentions.some(aimsFurther);
}

/** It uses its arguments, ends with a warning and returns nothing. */
function isMessenger(func: FunctionNode, mentions: NameNode[]): boolean {
  const isLast = (mention: NameNode): boolean => {
    const statement = statementAround(mention);
    return [...ancestorsOf(statement)].every(
      ([outer, inner]) => outer.start <= func.start || childrenOf(outer).at(-1) === inner,
    );
  };
  if (!mentions.some(isLast)) return false;
  if (sizeOf(func) > MAX_MESSENGER || givesResult(func)) return false;
  const used = variablesIn(func.d.suite);
  return signatureOf(func).some(({ name }) => used.has(name));
}

/** Whether the function gives away something that holds the mention: an inner function, a lambda, another factory's result. */
function makesWrapper(candidates: CandidateNames, func: FunctionNode, mention: NameNode): boolean {
  const name = mention.d.value;
  const isNamedSo = speaksOfWarnings(func.d.name.d.value);
  const reference = referenceOf(mention);
  const around = [...ancestorsOf(mention)].map(([outer]) => outer).filter(({ start }) => start > func.start);
  const isKept = callOf(reference)?.parent?.nodeType !== Kind.StatementList;
  const mayBeFactory = candidates.is(name, "factory") || (/[Dd]eprecat/.test(name) && !candidates.is(name, "helper"));
  const isFactoryCall = isKept && mayBeFactory;
  if (isFactoryCall && isNamedSo) return true;
  const isDeferred = isGivenToPartial(reference) || around.some(({ nodeType }) => nodeType === Kind.Lambda);
  if (isDeferred || (isFactoryCall && sizeOf(func) <= MAX_FORWARDING)) {
    if ((!isDeferred && speaksOfWarnings(name)) || escapes(func, reference)) return true;
  }
  const inner = around.findLast((each) => each.nodeType === Kind.Function || each.nodeType === Kind.Class);
  return inner !== undefined && (isNamedSo || variableEscapes(func, inner.d.name, new Set()));
}

/** Whether a value is returned or installed somewhere, perhaps inside a wrapper or by way of a variable. */
function escapes(func: FunctionNode, value: ParseNode, seen = new Set<string>()): boolean {
  const statement = statementAround(value);
  switch (statement.nodeType) {
    case Kind.Return:
      return true;
    case Kind.Function:
    case Kind.Class:
      return value.start < statement.d.name.start;
    case Kind.Call:
      return lastNameOf(statement.d.leftExpr) === "setattr";
    case Kind.Assignment: {
      const target = statement.d.leftExpr;
      if (target.nodeType === Kind.MemberAccess || target.nodeType === Kind.Index) return true;
      const variable = target.nodeType === Kind.TypeAnnotation ? target.d.valueExpr : target;
      return variable.nodeType === Kind.Name && variableEscapes(func, variable, seen);
    }
    default:
      return false;
  }
}

function variableEscapes(func: FunctionNode, variable: NameNode, seen: Set<string>): boolean {
  const name = variable.d.value;
  if (seen.has(name)) return false;
  seen.add(name);
  const binders = bindersOf(variable);
  const reads: NameNode[] = [];
  walk(func.d.suite, (node) => {
    if (node.nodeType === Kind.Name && node.d.value === name && isVariableName(node)) reads.push(node);
  });
  const isWhole = (read: NameNode): boolean => !callOf(read) && read.parent?.nodeType !== Kind.MemberAccess;
  return reads.some((read) => !binders.includes(read) && isWhole(read) && escapes(func, read, seen));
}
