/** The marks on one statement: a class, a function with its parameters, or a variable. */
import { ALWAYS, and, argument, type Condition, type Parameter } from "../../model/condition.ts";
import type { OriginKind } from "../../model/deprecation.ts";
import { positionIn, signatureOf } from "../../python/index/signatures.ts";
import { argumentOf } from "../../python/syntax/literals.ts";
import {
  type ClassNode,
  dottedPathOf,
  type FunctionNode,
  Kind,
  ParameterKind,
  type ParameterNode,
  type ParseNode,
} from "../../python/syntax/nodes.ts";
import { unionMarks, unwrap } from "./annotations.ts";
import {
  deprecatedField,
  deprecatedInstance,
  type Mark,
  type Markers,
  messageOf,
  qualifiedNamesOf,
} from "./markers.ts";

/** A mark on one declaration, with its name as that declaration writes it. */
export interface Marked {
  name: string;
  kind: string;
  when: Condition;
  mark: Mark;
  origin: OriginKind;
  /** The node whose line is the origin. */
  at: ParseNode;
}

const ON_INSTANCE: Condition = { kind: "on-instance" };
const ACCESSORS: [RegExp, Condition][] = [
  [/\.setter$/, and({ kind: "access", access: "set" }, ON_INSTANCE)],
  [/\.deleter$/, and({ kind: "access", access: "del" }, ON_INSTANCE)],
  [
    /(?:^|\.)(?:getter|property|cached_property|abstractproperty)$/,
    and({ kind: "access", access: "get" }, ON_INSTANCE),
  ],
];

export function marksOnClass(markers: Markers, node: ClassNode): Marked[] {
  const mark = node.d.decorators.map(({ d }) => deprecatedInstance(markers, d.expr)).find(Boolean);
  return mark
    ? [{ name: node.d.name.d.value, kind: "class", when: ALWAYS, mark, origin: "decorator", at: node.d.name }]
    : [];
}

export function marksOnFunction(markers: Markers, node: FunctionNode, isMethod: boolean, line: number): Marked[] {
  const { name, decorators, returnAnnotation } = node.d;
  const spellings = decorators.flatMap(({ d }) => [
    dottedPathOf(d.expr)?.join(".") ?? "",
    ...qualifiedNamesOf(markers, d.expr),
  ]);
  const isDecorated = (pattern: RegExp): boolean => spellings.some((spelling) => pattern.test(spelling));
  const accessor =
    isMethod && !isDecorated(/classmethod$/) ? ACCESSORS.find(([pattern]) => isDecorated(pattern))?.[1] : undefined;
  const selected: Condition = isDecorated(/(?:^|\.)overload$/) ? { kind: "overload", line } : ALWAYS;
  const kind = accessor ? "property" : isMethod ? "method" : "function";
  const marked = (mark: Mark | undefined, origin: OriginKind, when: Condition, at: ParseNode): Marked[] =>
    mark ? [{ name: name.d.value, kind, when: and(when, selected), mark, origin, at }] : [];
  return [
    ...decorators.flatMap(({ d }) =>
      marked(deprecatedInstance(markers, d.expr), "decorator", accessor ?? ALWAYS, name),
    ),
    ...decorators.flatMap(({ d }) => marked(deprecatedField(markers, d.expr), "annotation", ON_INSTANCE, name)),
    ...marked(returnAnnotation && unwrap(markers, returnAnnotation).mark, "annotation", accessor ?? ALWAYS, name),
    ...marksOnParameters(markers, node).flatMap(({ mark, when, at }) => marked(mark, "annotation", when, at)),
  ];
}

function marksOnParameters(markers: Markers, node: FunctionNode): Pick<Marked, "mark" | "when" | "at">[] {
  const named = namedByDecorator(markers, node);
  const formals = signatureOf(node);
  const declared = formals.flatMap(({ name, kind }) => (kind === "args" || kind === "kwargs" ? [] : [name]));
  const own = formals.flatMap(({ name, node: at }) => {
    const { annotation, defaultValue, category } = at.d;
    const parameter: Parameter = { name, position: positionIn(formals, name) };
    const mark =
      (annotation && unwrap(markers, annotation).mark) ?? markInDefault(markers, at) ?? named.get(parameter.name);
    const passed: Condition =
      category === ParameterKind.KwargsDict ? { kind: "other-keyword", except: declared } : argument(parameter);
    if (mark) return [{ mark, when: passed, at }];
    const isSingle = annotation && category === ParameterKind.Simple;
    return isSingle ? unionMarks(markers, annotation, parameter, defaultValue).map((each) => ({ ...each, at })) : [];
  });
  // A name that the signature lacks arrives through `**kwargs`.
  const extra = [...named].filter(([name]) => !formals.some((each) => each.name === name));
  return [
    ...own,
    ...extra.map(([name, mark]) => ({ mark, when: argument({ name, position: null }), at: node.d.name })),
  ];
}

function isCallOf(markers: Markers, node: ParseNode | undefined, name: string): boolean {
  return node?.nodeType === Kind.Call && qualifiedNamesOf(markers, node.d.leftExpr).includes(name);
}

function markInDefault(markers: Markers, { d: { defaultValue } }: ParameterNode): Mark | undefined {
  if (!defaultValue || !isCallOf(markers, defaultValue, "sundown.deprecated_arg")) return undefined;
  return { message: messageOf(markers, argumentOf(defaultValue, 1, "message")), category: null };
}

function namedByDecorator(markers: Markers, node: FunctionNode): Map<string, Mark> {
  const calls = node.d.decorators
    .map(({ d }) => d.expr)
    .filter((each) => isCallOf(markers, each, "sundown.deprecate_arg"));
  const keywords = calls.flatMap((call) => (call.nodeType === Kind.Call ? call.d.args : []));
  return new Map(
    keywords.flatMap(({ d }): [string, Mark][] =>
      d.name ? [[d.name.d.value, { message: messageOf(markers, d.valueExpr), category: "DeprecationWarning" }]] : [],
    ),
  );
}

/** A variable, field or alias. Its name is dotted when it is an attribute, such as `self.size`. */
export function marksOnVariable(markers: Markers, node: ParseNode, isField: boolean): Marked[] {
  const isAssignment = node.nodeType === Kind.Assignment;
  const declared = isAssignment ? node.d.leftExpr : node;
  const value = isAssignment ? node.d.rightExpr : node.nodeType === Kind.TypeAlias ? node.d.expr : undefined;
  const annotation = declared.nodeType === Kind.TypeAnnotation ? declared.d.annotation : undefined;
  const target =
    declared.nodeType === Kind.TypeAnnotation
      ? declared.d.valueExpr
      : declared.nodeType === Kind.TypeAlias
        ? declared.d.name
        : declared;
  const name = dottedPathOf(target)?.join(".");
  const isAlias = value?.nodeType === Kind.Index && (!annotation || dottedPathOf(annotation)?.at(-1) === "TypeAlias");
  const mark =
    (annotation && unwrap(markers, annotation, isField).mark) ??
    (isAlias ? unwrap(markers, value).mark : undefined) ??
    (isField ? deprecatedField(markers, value) : undefined);
  if (!name) return [];
  const kind = isAlias ? "type" : isField || name.includes(".") ? "attribute" : "data";
  return mark
    ? [{ name, kind, when: ALWAYS, mark, origin: "annotation", at: target }]
    : marksOnKeys(markers, name, value);
}

/** `Options = TypedDict("Options", {"dpi": Deprecated[int]})`. */
function marksOnKeys(markers: Markers, owner: string, value: ParseNode | undefined): Marked[] {
  const isTypedDict = value?.nodeType === Kind.Call && dottedPathOf(value.d.leftExpr)?.at(-1) === "TypedDict";
  const keys = isTypedDict ? argumentOf(value, 1, "fields") : undefined;
  return (keys?.nodeType === Kind.Dictionary ? keys.d.items : []).flatMap((item): Marked[] => {
    if (item.nodeType !== Kind.DictionaryKeyEntry) return [];
    const { mark } = unwrap(markers, item.d.valueExpr);
    const name = `${owner}.${messageOf(markers, item.d.keyExpr)}`;
    return mark ? [{ name, kind: "attribute", when: ALWAYS, mark, origin: "annotation", at: item }] : [];
  });
}
