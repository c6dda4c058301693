/**
 * A template has one form a line. A form may start with a head that says which calls it is for:
 *
 *     (subset: dict, dictionary: dict, msg=None) => ...
 *     isinstance(node) => ...
 */

import { dottedPathOf, Kind, ParameterKind, type ParseNode } from "../../python/syntax/nodes.ts";
import { parse } from "../../python/syntax/parse.ts";
import { textOf } from "../spans.ts";

export interface HeadParameter {
  name: string;
  /** The qualified name of the class that the argument must have. */
  type: string | undefined;
  fallback: { node: ParseNode; text: string } | undefined;
  /** It is `**name`, which takes the other keywords. */
  isRest: boolean;
}

export interface Slot {
  name: string;
  /** `{name:pairs}` writes the other keywords as a list of pairs, and not as a dictionary. */
  asPairs: boolean;
}

export interface Form {
  /** It is for `isinstance(x, Old)`, and not for a call of `Old`. */
  isInstanceTest: boolean;
  head: HeadParameter[] | undefined;
  body: string;
  /** The body's syntax, in which each placeholder is a name. */
  shape: ParseNode;
  /** By offset in the body. */
  slots: Map<number, Slot>;
}

const PLACEHOLDER = /\{(\w+)(:pairs)?\}/g;
const HEAD = /^(isinstance)?(\(.*\))\s*=>\s*(.*)$/;
const ATTRIBUTE_ASSIGNMENT = /^(\{\w+\})\.(\w+) = (.*)$/;

export function formsOf(template: string): Form[] {
  return template.split(/\r?\n/).flatMap((line) => {
    const [, test, parameters, body = line.trim()] = HEAD.exec(line.trim()) ?? [];
    const head = parameters === undefined ? undefined : headOf(parameters);
    if (body === "rename" || (parameters !== undefined && !head)) return [];
    // `setattr` does the same as an expression, and evaluates the receiver first as the old call did.
    const bodies = new Set([body, body.replace(ATTRIBUTE_ASSIGNMENT, 'setattr($1, "$2", $3)')]);
    return [...bodies].flatMap((each) => formOf(each, head, test !== undefined) ?? []);
  });
}

function formOf(body: string, head: Form["head"], isInstanceTest: boolean): Form | undefined {
  const slots = new Map(
    [...body.matchAll(PLACEHOLDER)].map((match) => [match.index, { name: match[1] ?? "", asPairs: Boolean(match[2]) }]),
  );
  // Each placeholder becomes a name that is as long, so that offsets in the parse are offsets in the body.
  const { tree, errors } = parse(body.replace(PLACEHOLDER, (placeholder) => placeholder.replace(/\W/g, "_")));
  const [list] = tree.d.statements;
  const [shape, other] = errors.length === 0 && list?.nodeType === Kind.StatementList ? list.d.statements : [];
  return shape && !other ? { isInstanceTest, head, body, shape, slots } : undefined;
}

function headOf(parameters: string): HeadParameter[] | undefined {
  const code = `def head${parameters}: pass`;
  const { tree, errors } = parse(code);
  const [definition] = tree.d.statements;
  if (errors.length > 0 || definition?.nodeType !== Kind.Function) return undefined;
  if (definition.d.params.some(({ d }) => !d.name || d.category === ParameterKind.ArgsList)) return undefined;
  return definition.d.params.map(({ d }) => ({
    name: d.name?.d.value ?? "",
    type: d.annotation && dottedPathOf(d.annotation)?.join(".").replace(/^\w+$/, "builtins.$&"),
    fallback: d.defaultValue && { node: d.defaultValue, text: textOf(code, d.defaultValue) },
    isRest: d.category === ParameterKind.KwargsDict,
  }));
}
