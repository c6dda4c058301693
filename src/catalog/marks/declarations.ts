import { ALWAYS, and, argument, type Condition, type Parameter } from "../../model/condition.ts";
import type { OriginKind } from "../../model/deprecation.ts";
import { argumentOf } from "../../python/literals.ts";
import {
  type ClassNode,
  dottedPathOf,
  type FunctionNode,
  Kind,
  ParameterKind,
  type ParameterNode,
  type ParseNode,
} from "../../python/syntax.ts";
import { unionMarks, unwrap } from "./annotations.ts";
import { deprecatedField, deprecatedInstance, type Mark, messageOf, qualifiedNamesOf, type Site } from "./markers.ts";

/** A mark on one declaration, before it is given its place in the module. */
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

export function marksOnClass(site: Site, node: ClassNode): Marked[] {
  const mark = node.d.decorators.map(({ d }) => deprecatedInstance(site, d.expr)).find(Boolean);
  return mark
    ? [{ name: node.d.name.d.value, kind: "class", when: ALWAYS, mark, origin: "decorator", at: node.d.name }]
    : [];
}

export function marksOnFunction(site: Site, node: FunctionNode, isMethod: boolean, line: number): Marked[] {
  const { name, decorators, returnAnnotation } = node.d;
  const spellings = decorators.flatMap(({ d }) => [
    dottedPathOf(d.expr)?.join(".") ?? "",
    ...qualifiedNamesOf(site, d.expr),
  ]);
  const isDecorated = (pattern: RegExp): boolean => spellings.some((spelling) => pattern.test(spelling));
  const accessor =
    isMethod && !isDecorated(/classmethod$/) ? ACCESSORS.find(([pattern]) => isDecorated(pattern))?.[1] : undefined;
  const selected: Condition = isDecorated(/(?:^|\.)overload$/) ? { kind: "overload", line } : ALWAYS;
  const kind = accessor ? "property" : isMethod ? "method" : "function";
  const marked = (mark: Mark | undefined, origin: OriginKind, when: Condition, at: ParseNode): Marked[] =>
    mark ? [{ name: name.d.value, kind, when: and(when, selected), mark, origin, at }] : [];
  const takesSelf = isMethod && (!isDecorated(/staticmethod$/) || name.d.value === "__new__");
  return [
    ...decorators.flatMap(({ d }) => marked(deprecatedInstance(site, d.expr), "decorator", accessor ?? ALWAYS, name)),
    ...decorators.flatMap(({ d }) => marked(deprecatedField(site, d.expr), "annotation", ON_INSTANCE, name)),
    ...marked(returnAnnotation && unwrap(site, returnAnnotation).mark, "annotation", accessor ?? ALWAYS, name),
    ...marksOnParameters(site, node, takesSelf).flatMap(({ mark, when, at }) => marked(mark, "annotation", when, at)),
  ];
}

function marksOnParameters(site: Site, node: FunctionNode, takesSelf: boolean): Pick<Marked, "mark" | "when" | "at">[] {
  const named = namedByDecorator(site, node);
  const params = node.d.params
    .filter(({ d }) => d.name || d.category !== ParameterKind.Simple)
    .slice(takesSelf ? 1 : 0);
  const firstStarred = params.findIndex(({ d }) => d.category !== ParameterKind.Simple);
  const declared = params.flatMap(({ d }) => (d.category === ParameterKind.Simple && d.name?.d.value) || []);
  const own = params.flatMap((at, index) => {
    const { name, annotation, defaultValue, category } = at.d;
    if (!name) return [];
    const parameter: Parameter = {
      name: name.d.value,
      position: firstStarred >= 0 && index > firstStarred ? null : index,
    };
    const mark = (annotation && unwrap(site, annotation).mark) ?? markInDefault(site, at) ?? named.get(parameter.name);
    const passed: Condition =
      category === ParameterKind.KwargsDict ? { kind: "other-keyword", except: declared } : argument(parameter);
    if (mark) return [{ mark, when: passed, at }];
    const isSingle = annotation && category === ParameterKind.Simple;
    return isSingle ? unionMarks(site, annotation, parameter, defaultValue).map((each) => ({ ...each, at })) : [];
  });
  // A name that the signature lacks arrives through `**kwargs`.
  const extra = [...named].filter(([name]) => !params.some(({ d }) => d.name?.d.value === name));
  return [
    ...own,
    ...extra.map(([name, mark]) => ({ mark, when: argument({ name, position: null }), at: node.d.name })),
  ];
}

function isCallOf(site: Site, node: ParseNode | undefined, name: string): boolean {
  return node?.nodeType === Kind.Call && qualifiedNamesOf(site, node.d.leftExpr).includes(name);
}

function markInDefault(site: Site, { d: { defaultValue } }: ParameterNode): Mark | undefined {
  if (!defaultValue || !isCallOf(site, defaultValue, "sundown.deprecated_arg")) return undefined;
  return { message: messageOf(site, argumentOf(defaultValue, 1, "message")), category: null };
}

function namedByDecorator(site: Site, node: FunctionNode): Map<string, Mark> {
  const calls = node.d.decorators
    .map(({ d }) => d.expr)
    .filter((each) => isCallOf(site, each, "sundown.deprecate_arg"));
  const keywords = calls.flatMap((call) => (call.nodeType === Kind.Call ? call.d.args : []));
  return new Map(
    keywords.flatMap(({ d }): [string, Mark][] =>
      d.name ? [[d.name.d.value, { message: messageOf(site, d.valueExpr), category: "DeprecationWarning" }]] : [],
    ),
  );
}

/** A variable, field or alias. Its name is dotted when it is an attribute, such as `self.size`. */
export function marksOnVariable(site: Site, node: ParseNode, isField: boolean): Marked[] {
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
    (annotation && unwrap(site, annotation, isField).mark) ??
    (isAlias ? unwrap(site, value).mark : undefined) ??
    (isField ? deprecatedField(site, value) : undefined);
  if (!name) return [];
  const kind = isAlias ? "type" : isField || name.includes(".") ? "attribute" : "data";
  return mark ? [{ name, kind, when: ALWAYS, mark, origin: "annotation", at: target }] : marksOnKeys(site, name, value);
}

/** `Options = TypedDict("Options", {"dpi": Deprecated[int]})`. */
function marksOnKeys(site: Site, owner: string, value: ParseNode | undefined): Marked[] {
  const isTypedDict = value?.nodeType === Kind.Call && dottedPathOf(value.d.leftExpr)?.at(-1) === "TypedDict";
  const keys = isTypedDict ? argumentOf(value, 1, "fields") : undefined;
  return (keys?.nodeType === Kind.Dictionary ? keys.d.items : []).flatMap((item): Marked[] => {
    if (item.nodeType !== Kind.DictionaryKeyEntry) return [];
    const { mark } = unwrap(site, item.d.valueExpr);
    const name = `${owner}.${messageOf(site, item.d.keyExpr)}`;
    return mark ? [{ name, kind: "attribute", when: ALWAYS, mark, origin: "annotation", at: item }] : [];
  });
}
