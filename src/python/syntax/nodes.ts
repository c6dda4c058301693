/**
 * The syntax tree, for the rest of the product. Pyright's enums are declared `const`, which a bundler cannot
 * inline from a declaration file, so each is restated here as a plain object.
 */
import { getChildNodes } from "@zzzen/pyright-internal/dist/analyzer/parseTreeWalker.js";
import {
  ArgCategory,
  type CallNode,
  type ClassNode,
  type FunctionNode,
  type ModuleNameNode,
  type ModuleNode,
  type NameNode,
  ParamCategory,
  type ParseNode,
  ParseNodeType,
  type StringListNode,
  type SuiteNode,
} from "@zzzen/pyright-internal/dist/parser/parseNodes.js";
import { KeywordType, OperatorType, StringTokenFlags } from "@zzzen/pyright-internal/dist/parser/tokenizerTypes.js";

export type * from "@zzzen/pyright-internal/dist/parser/parseNodes.js";

export const Kind = {
  Error: ParseNodeType.Error,
  Argument: ParseNodeType.Argument,
  Assert: ParseNodeType.Assert,
  Assignment: ParseNodeType.Assignment,
  AssignmentExpression: ParseNodeType.AssignmentExpression,
  AugmentedAssignment: ParseNodeType.AugmentedAssignment,
  Await: ParseNodeType.Await,
  BinaryOperation: ParseNodeType.BinaryOperation,
  Break: ParseNodeType.Break,
  Call: ParseNodeType.Call,
  Class: ParseNodeType.Class,
  Comprehension: ParseNodeType.Comprehension,
  ComprehensionFor: ParseNodeType.ComprehensionFor,
  ComprehensionIf: ParseNodeType.ComprehensionIf,
  Constant: ParseNodeType.Constant,
  Continue: ParseNodeType.Continue,
  Decorator: ParseNodeType.Decorator,
  Del: ParseNodeType.Del,
  Dictionary: ParseNodeType.Dictionary,
  DictionaryExpandEntry: ParseNodeType.DictionaryExpandEntry,
  DictionaryKeyEntry: ParseNodeType.DictionaryKeyEntry,
  Ellipsis: ParseNodeType.Ellipsis,
  If: ParseNodeType.If,
  Import: ParseNodeType.Import,
  ImportAs: ParseNodeType.ImportAs,
  ImportFrom: ParseNodeType.ImportFrom,
  ImportFromAs: ParseNodeType.ImportFromAs,
  Index: ParseNodeType.Index,
  Except: ParseNodeType.Except,
  For: ParseNodeType.For,
  FormatString: ParseNodeType.FormatString,
  Function: ParseNodeType.Function,
  Global: ParseNodeType.Global,
  Lambda: ParseNodeType.Lambda,
  List: ParseNodeType.List,
  MemberAccess: ParseNodeType.MemberAccess,
  Module: ParseNodeType.Module,
  ModuleName: ParseNodeType.ModuleName,
  Name: ParseNodeType.Name,
  Nonlocal: ParseNodeType.Nonlocal,
  Number: ParseNodeType.Number,
  Parameter: ParseNodeType.Parameter,
  Pass: ParseNodeType.Pass,
  Raise: ParseNodeType.Raise,
  Return: ParseNodeType.Return,
  Set: ParseNodeType.Set,
  Slice: ParseNodeType.Slice,
  StatementList: ParseNodeType.StatementList,
  StringList: ParseNodeType.StringList,
  String: ParseNodeType.String,
  Suite: ParseNodeType.Suite,
  Ternary: ParseNodeType.Ternary,
  Tuple: ParseNodeType.Tuple,
  Try: ParseNodeType.Try,
  TypeAnnotation: ParseNodeType.TypeAnnotation,
  UnaryOperation: ParseNodeType.UnaryOperation,
  Unpack: ParseNodeType.Unpack,
  While: ParseNodeType.While,
  With: ParseNodeType.With,
  WithItem: ParseNodeType.WithItem,
  Yield: ParseNodeType.Yield,
  YieldFrom: ParseNodeType.YieldFrom,
  FunctionAnnotation: ParseNodeType.FunctionAnnotation,
  Match: ParseNodeType.Match,
  Case: ParseNodeType.Case,
  PatternSequence: ParseNodeType.PatternSequence,
  PatternAs: ParseNodeType.PatternAs,
  PatternLiteral: ParseNodeType.PatternLiteral,
  PatternClass: ParseNodeType.PatternClass,
  PatternCapture: ParseNodeType.PatternCapture,
  PatternMapping: ParseNodeType.PatternMapping,
  PatternMappingKeyEntry: ParseNodeType.PatternMappingKeyEntry,
  PatternMappingExpandEntry: ParseNodeType.PatternMappingExpandEntry,
  PatternValue: ParseNodeType.PatternValue,
  PatternClassArgument: ParseNodeType.PatternClassArgument,
  TypeParameter: ParseNodeType.TypeParameter,
  TypeParameterList: ParseNodeType.TypeParameterList,
  TypeAlias: ParseNodeType.TypeAlias,
} as const;

export const Operator = {
  Add: OperatorType.Add,
  AddEqual: OperatorType.AddEqual,
  Assign: OperatorType.Assign,
  BitwiseAnd: OperatorType.BitwiseAnd,
  BitwiseAndEqual: OperatorType.BitwiseAndEqual,
  BitwiseInvert: OperatorType.BitwiseInvert,
  BitwiseOr: OperatorType.BitwiseOr,
  BitwiseOrEqual: OperatorType.BitwiseOrEqual,
  BitwiseXor: OperatorType.BitwiseXor,
  BitwiseXorEqual: OperatorType.BitwiseXorEqual,
  Divide: OperatorType.Divide,
  DivideEqual: OperatorType.DivideEqual,
  Equals: OperatorType.Equals,
  FloorDivide: OperatorType.FloorDivide,
  FloorDivideEqual: OperatorType.FloorDivideEqual,
  GreaterThan: OperatorType.GreaterThan,
  GreaterThanOrEqual: OperatorType.GreaterThanOrEqual,
  LeftShift: OperatorType.LeftShift,
  LeftShiftEqual: OperatorType.LeftShiftEqual,
  LessOrGreaterThan: OperatorType.LessOrGreaterThan,
  LessThan: OperatorType.LessThan,
  LessThanOrEqual: OperatorType.LessThanOrEqual,
  MatrixMultiply: OperatorType.MatrixMultiply,
  MatrixMultiplyEqual: OperatorType.MatrixMultiplyEqual,
  Mod: OperatorType.Mod,
  ModEqual: OperatorType.ModEqual,
  Multiply: OperatorType.Multiply,
  MultiplyEqual: OperatorType.MultiplyEqual,
  NotEquals: OperatorType.NotEquals,
  Power: OperatorType.Power,
  PowerEqual: OperatorType.PowerEqual,
  RightShift: OperatorType.RightShift,
  RightShiftEqual: OperatorType.RightShiftEqual,
  Subtract: OperatorType.Subtract,
  SubtractEqual: OperatorType.SubtractEqual,
  Walrus: OperatorType.Walrus,
  And: OperatorType.And,
  Or: OperatorType.Or,
  Not: OperatorType.Not,
  Is: OperatorType.Is,
  IsNot: OperatorType.IsNot,
  In: OperatorType.In,
  NotIn: OperatorType.NotIn,
} as const;

export type Operator = OperatorType;

/** The values of a `Constant` node. */
export const Keyword = {
  True: KeywordType.True,
  False: KeywordType.False,
  None: KeywordType.None,
  Debug: KeywordType.Debug,
} as const;

export const ArgumentKind = {
  Simple: ArgCategory.Simple,
  UnpackedList: ArgCategory.UnpackedList,
  UnpackedDictionary: ArgCategory.UnpackedDictionary,
} as const;

export const ParameterKind = {
  Simple: ParamCategory.Simple,
  ArgsList: ParamCategory.ArgsList,
  KwargsDict: ParamCategory.KwargsDict,
} as const;

export function childrenOf(node: ParseNode): readonly ParseNode[] {
  const children = getChildNodes(node);
  return children.includes(undefined) ? children.filter((child) => child !== undefined) : (children as ParseNode[]);
}

/** Visits parents before their children, in source order. Returning `false` skips a node's children. */
export function walk(root: ParseNode, visit: (node: ParseNode) => unknown): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node) === false) continue;
    const children = getChildNodes(node);
    for (let index = children.length - 1; index >= 0; index--) {
      const child = children[index];
      if (child) pending.push(child);
    }
  }
}

/** The call in which a node is what is called. */
export function callOf(callee: ParseNode): CallNode | undefined {
  const { parent } = callee;
  return parent?.nodeType === Kind.Call && parent.d.leftExpr === callee ? parent : undefined;
}

/** The statements of a block, with those that share a line taken apart. */
export function statementsOf(block: ModuleNode | SuiteNode): ParseNode[] {
  return block.d.statements.flatMap((each): ParseNode[] =>
    each.nodeType === Kind.StatementList ? each.d.statements : [each],
  );
}

/** The statement that a node is or lies in. */
export function statementAround(node: ParseNode): ParseNode {
  for (const [{ nodeType }, inner] of ancestorsOf(node)) {
    if (nodeType === Kind.StatementList || nodeType === Kind.Suite || nodeType === Kind.Module) return inner;
  }
  return node;
}

/** The string that a module, class or function opens with. */
export function docstringOf(owner: ModuleNode | ClassNode | FunctionNode): StringListNode | undefined {
  const [first] = (owner.nodeType === Kind.Module ? owner : owner.d.suite).d.statements;
  const node = first?.nodeType === Kind.StatementList ? first.d.statements[0] : undefined;
  return node?.nodeType === Kind.StringList && stringOf(node) !== undefined ? node : undefined;
}

/** The last part of each decorator's name: `setter` for `@size.setter`, `wraps` for `@functools.wraps(f)`. */
export function decoratorNames({ d }: ClassNode | FunctionNode): string[] {
  return d.decorators.map(({ d: { expr } }) => lastNameOf(expr.nodeType === Kind.Call ? expr.d.leftExpr : expr));
}

/** `c` for `c` and for `a.b().c`. Empty for any other expression. */
export function lastNameOf(node: ParseNode): string {
  return node.nodeType === Kind.Name ? node.d.value : node.nodeType === Kind.MemberAccess ? node.d.member.d.value : "";
}

/** As an import spells it, leading dots included. */
export function moduleNameOf({ d }: ModuleNameNode): string {
  return ".".repeat(d.leadingDots) + d.nameParts.map((part) => part.d.value).join(".");
}

/** Whether a name node reads or binds a variable, as opposed to naming an attribute, a keyword or a module. */
export function isVariableName(node: NameNode): boolean {
  const { parent } = node;
  switch (parent?.nodeType) {
    case Kind.MemberAccess:
      return parent.d.member !== node;
    case Kind.Argument:
    case Kind.PatternClassArgument:
      return parent.d.name !== node;
    case Kind.ModuleName:
      return parent.parent?.nodeType === Kind.ImportAs && !parent.parent.d.alias && parent.d.nameParts[0] === node;
    default:
      return true;
  }
}

/** The variables that some code reads or binds, in whatever scope. */
export function variablesIn(root: ParseNode): Set<string> {
  const names = new Set<string>();
  walk(root, (node) => {
    if (node.nodeType === Kind.Name && isVariableName(node)) names.add(node.d.value);
  });
  return names;
}

export function endOf(node: { start: number; length: number }): number {
  return node.start + node.length;
}

export function isBytes(node: StringListNode): boolean {
  return node.d.strings.some(({ d }) => (d.token.flags & StringTokenFlags.Bytes) !== 0);
}

/** The text of a string literal that has no fields and is not bytes. */
export function stringOf(node: ParseNode | undefined): string | undefined {
  if (node?.nodeType !== Kind.StringList || isBytes(node)) return undefined;
  const isPlain = node.d.strings.every((part) => part.nodeType === Kind.String);
  return isPlain ? node.d.strings.map(({ d }) => d.value).join("") : undefined;
}

/** `["a", "b", "c"]` for `a.b.c`. */
export function dottedPathOf(node: ParseNode): string[] | undefined {
  if (node.nodeType === Kind.Name) return [node.d.value];
  if (node.nodeType !== Kind.MemberAccess) return undefined;
  const path = dottedPathOf(node.d.leftExpr);
  path?.push(node.d.member.d.value);
  return path;
}

/** Each node around a node, from the innermost, with the child of it that leads there. */
export function* ancestorsOf(node: ParseNode): Generator<[outer: ParseNode, inner: ParseNode]> {
  for (let inner = node, outer = node.parent; outer; inner = outer, outer = outer.parent) yield [outer, inner];
}
