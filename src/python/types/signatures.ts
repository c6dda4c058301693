import { ConstraintTracker } from "@zzzen/pyright-internal/dist/analyzer/constraintTracker.js";
import type { Arg } from "@zzzen/pyright-internal/dist/analyzer/typeEvaluatorTypes.js";
import {
  ClassType,
  FunctionType,
  isAnyOrUnknown,
  isClass,
  isFunction,
  isOverloaded,
  isTypeSame,
  isTypeVar,
  isUnion,
  OverloadedType,
  type Type,
  UnknownType,
} from "@zzzen/pyright-internal/dist/analyzer/types.js";
import {
  containsAnyOrUnknown,
  lookUpClassMember,
  MemberAccessFlags,
  specializeWithUnknownTypeArgs,
} from "@zzzen/pyright-internal/dist/analyzer/typeUtils.js";
import { NameNode } from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import { IdentifierToken } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";
import { ArgumentKind, type DecoratorNode, type ExpressionNode, Kind, ParameterKind } from "../syntax/nodes.ts";
import { instanceOf } from "./classes.ts";
import type { Program } from "./program.ts";
import { type FunctionValue, type ObjectValue, typeOf, undecorated } from "./values.ts";

/** The overloads of a bound callable, or its one signature. */
export interface Signatures {
  types: FunctionType[];
}

/** An argument: one that is written, or one that Python supplies. With neither, its type is unknown. */
export interface Operand {
  node?: ExpressionNode;
  value?: ObjectValue | "none";
  /** It is the function or class that this decorator gets. */
  decoratedBy?: DecoratorNode;
}

export function typeOfOperand(program: Program, { node, value, decoratedBy }: Operand): Type | undefined {
  const { evaluator } = program;
  if (value) return value === "none" ? evaluator.getNoneType() : value.type;
  if (node) return typeOf(program, node);
  const owner = decoratedBy?.parent;
  if (owner?.nodeType === Kind.Class) return evaluator.getTypeOfClass(owner)?.classType;
  if (owner?.nodeType !== Kind.Function) return undefined;
  const below = owner.d.decorators[owner.d.decorators.indexOf(decoratedBy as DecoratorNode) + 1];
  return below ? evaluator.getTypeResultForDecorator(below)?.type : undecorated(program, owner);
}

export interface Operands {
  positional: Operand[];
  keywords: ReadonlyMap<string, Operand>;
  morePositional: boolean;
  moreKeywords: boolean;
}

/** The overloads that a call selects, by the file and offset of each `def`'s name. */
export interface Selection {
  certain: OverloadLocation[];
  possible: OverloadLocation[];
}

export interface OverloadLocation {
  file: string;
  offset: number;
}

export const NO_SIGNATURES: Signatures = { types: [] };
const MAX_COMBINATIONS = 64;

function signaturesOfType(type: Type | undefined): Signatures {
  if (type && isOverloaded(type)) return { types: OverloadedType.getOverloads(type) };
  return type && isFunction(type) ? { types: [type] } : NO_SIGNATURES;
}

export function signaturesOfFunction({ type, takesSelf }: FunctionValue): Signatures {
  const { types } = signaturesOfType(type);
  return { types: takesSelf ? types.map((each) => FunctionType.clone(each, true)) : types };
}

/** A method as an instance would get it, whether the receiver is an instance or its class. */
export function signaturesOfMethod(program: Program, receiver: ObjectValue, name: string): Signatures {
  const { evaluator } = program;
  const { type } = instanceOf(receiver);
  const instance = type.priv.typeArgs ? type : specializeWithUnknownTypeArgs(type, evaluator.getTupleClassType());
  const member = lookUpClassMember(instance, name);
  if (!member || !isClass(member.classType)) return NO_SIGNATURES;
  const decorated = evaluator.getTypeOfMember(member);
  const node = member.symbol.getDeclarations().at(-1)?.node;
  const isWrapped = !isFunction(decorated) && !isOverloaded(decorated);
  const method = isWrapped ? node?.nodeType === Kind.Function && undecorated(program, node) : decorated;
  if (!method) return NO_SIGNATURES;
  const isNew = name === "__new__";
  const base = isNew ? ClassType.cloneAsInstantiable(instance) : instance;
  return signaturesOfType(evaluator.bindFunctionToClassOrObject(base, method, member.classType, isNew));
}

export function signaturesOfConstructor(program: Program, value: ObjectValue): Signatures {
  const hasInit = lookUpClassMember(value.type, "__init__", MemberAccessFlags.SkipObjectBaseClass);
  return signaturesOfMethod(program, value, hasInit ? "__init__" : "__new__");
}

function positionalNames({ shared }: FunctionType): string[] {
  const end = shared.parameters.findIndex(({ category }) => category !== ParameterKind.Simple);
  return shared.parameters.slice(0, end < 0 ? undefined : end).flatMap(({ name }) => name ?? []);
}

/** The names of the parameters that can be passed by position, in the signature that has most. */
export function positionalParameters({ types }: Signatures): string[] {
  return types.map(positionalNames).reduce((longest, names) => (names.length > longest.length ? names : longest), []);
}

export function positionOf({ types }: Signatures, parameter: string): number | null {
  return types.map((type) => positionalNames(type).indexOf(parameter)).find((index) => index >= 0) ?? null;
}

/** Every name that some signature gives to a single argument. */
export function parameterNames({ types }: Signatures): string[] {
  return types.flatMap(({ shared }) =>
    shared.parameters.flatMap(({ name, category }) => (category === ParameterKind.Simple && name) || []),
  );
}

export function accepts(program: Program, { types }: Signatures, operands: Operands, at: ExpressionNode): boolean {
  const args = argumentsOf(program, operands, at).map(({ arg }) => arg);
  return types.length === 0 || types.some((type) => matches(program, type, args, at));
}

/**
 * Each member of a union argument selects the first overload that it matches. Where an unknown argument is all
 * that tells the matching overloads apart, each of them is only possible.
 */
export function selectOverloads(
  program: Program,
  { types }: Signatures,
  operands: Operands,
  at: ExpressionNode,
): Selection {
  const given = argumentsOf(program, operands, at);
  const isOpen = operands.morePositional || operands.moreKeywords;
  const isAnyValue = given.some(({ type }) => listsEveryValue(type));
  const certain = new Set<FunctionType>();
  const possible = new Set<FunctionType>();
  for (const combination of combinationsOf(given)) {
    const args = combination.map(({ arg }) => arg);
    const index = types.findIndex((type) => matches(program, type, args, at));
    const first = types[index];
    if (!first) continue;
    const rivals = types
      .slice(index + 1)
      .filter((other) => (isOpen || differOnUnknown(first, other, combination)) && matches(program, other, args, at));
    if (rivals.length === 0 && !isAnyValue) certain.add(first);
    else for (const each of [first, ...rivals]) possible.add(each);
  }
  const places = (selected: Set<FunctionType>): OverloadLocation[] =>
    [...selected].flatMap(({ shared: { declaration } }) => {
      const file = declaration && program.fileOf(declaration.node);
      return file ? [{ file: file.path, offset: declaration.node.d.name.start }] : [];
    });
  return { certain: places(certain), possible: places(possible) };
}

const MAX_CHOSEN_LITERALS = 4;

/** A long union of literals, as that of `array.typecode`, says what is valid and not what this program passes. */
function listsEveryValue(type: Type): boolean {
  const members = isUnion(type) ? type.priv.subtypes : [];
  return members.filter((each) => isClass(each) && each.priv.literalValue !== undefined).length > MAX_CHOSEN_LITERALS;
}

interface Given {
  arg: Arg;
  type: Type;
}

function argumentsOf(program: Program, operands: Operands, at: ExpressionNode): Given[] {
  const unknown = UnknownType.create();
  const given = (operand: Operand, keyword?: string): Given => {
    const { node } = operand;
    const type = typeOfOperand(program, operand) ?? unknown;
    const name =
      keyword === undefined ? undefined : NameNode.create(at.a, IdentifierToken.create(0, 0, keyword, undefined));
    // A display or a lambda takes its type from the parameter, so it is evaluated anew for each overload.
    const source = node && needsContext(node) ? { valueExpression: node } : { typeResult: { type } };
    return { type, arg: { argCategory: ArgumentKind.Simple, name, ...source } };
  };
  const unpacked = (argCategory: Arg["argCategory"]): Given => ({
    type: unknown,
    arg: { argCategory, typeResult: { type: unknown } },
  });
  return [
    ...operands.positional.map((operand) => given(operand)),
    ...(operands.morePositional ? [unpacked(ArgumentKind.UnpackedList)] : []),
    ...[...operands.keywords].map(([keyword, operand]) => given(operand, keyword)),
    ...(operands.moreKeywords ? [unpacked(ArgumentKind.UnpackedDictionary)] : []),
  ];
}

function needsContext({ nodeType }: ExpressionNode): boolean {
  return [Kind.List, Kind.Dictionary, Kind.Set, Kind.Tuple, Kind.Lambda].some((kind) => kind === nodeType);
}

function combinationsOf(given: Given[]): Given[][] {
  let combinations: Given[][] = [[]];
  for (const each of given) {
    const members = isUnion(each.type) && each.arg.typeResult ? each.type.priv.subtypes : [];
    const fits = members.length > 0 && members.length * combinations.length <= MAX_COMBINATIONS;
    const choices = fits ? members.map((type) => ({ type, arg: { ...each.arg, typeResult: { type } } })) : [each];
    combinations = combinations.flatMap((before) => choices.map((choice) => [...before, choice]));
  }
  return combinations;
}

function matches({ evaluator }: Program, type: FunctionType, args: Arg[], at: ExpressionNode): boolean {
  const root = at.parent ?? at;
  const check = () => evaluator.validateCallArgs(at, args, { type }, new ConstraintTracker(), true, undefined);
  return !evaluator.useSpeculativeMode(root, check).argumentErrors;
}

function differOnUnknown(first: FunctionType, other: FunctionType, combination: Given[]): boolean {
  return combination.some(({ arg, type }, position) => {
    if (!containsAnyOrUnknown(type, true)) return false;
    const wanted = parameterType(first, arg, position);
    const rival = parameterType(other, arg, position);
    return !wanted || !(acceptsAnything(wanted) || (rival && isTypeSame(wanted, rival)));
  });
}

function parameterType(type: FunctionType, arg: Arg, position: number): Type | undefined {
  const name = arg.name?.d.value ?? positionalNames(type)[position];
  const index = type.shared.parameters.findIndex((parameter) => name !== undefined && parameter.name === name);
  return index < 0 ? undefined : FunctionType.getParamType(type, index);
}

function acceptsAnything(type: Type): boolean {
  if (isTypeVar(type)) return !type.shared.boundType && type.shared.constraints.length === 0;
  return isAnyOrUnknown(type) || (isClass(type) && ClassType.isBuiltIn(type, "object"));
}
