import type { Parameter } from "../../model/condition.ts";
import type { Constant } from "../../model/constant.ts";
import { constantOf } from "../../python/literals.ts";
import { parse } from "../../python/parse.ts";
import { type FunctionNode, Kind, ParameterKind } from "../../python/syntax.ts";

export interface Declared {
  name: string;
  /** How it can be passed. `args` and `kwargs` are `*args` and `**kwargs`. */
  kind: "positional" | "either" | "keyword" | "args" | "kwargs";
  isOptional: boolean;
  /** Its default, where that is a literal. */
  literal?: Constant;
}

/** The parameters of a callable as its caller sees them, so without `self`. */
export type Signature = Declared[];

export function signatureOf(node: FunctionNode, isBound: boolean): Signature {
  const signature: Signature = [];
  let kind: Declared["kind"] = "either";
  for (const { d } of node.d.params) {
    const name = d.name?.d.value;
    if (d.category === ParameterKind.Simple) {
      if (name !== undefined)
        signature.push({
          name,
          kind,
          isOptional: d.defaultValue !== undefined,
          literal: d.defaultValue && constantOf(d.defaultValue),
        });
      else for (const earlier of signature) earlier.kind = "positional";
      continue;
    }
    kind = "keyword";
    const isList = d.category === ParameterKind.ArgsList;
    if (name !== undefined) signature.push({ name, kind: isList ? "args" : "kwargs", isOptional: true });
  }
  return isBound && signature[0]?.kind !== "args" ? signature.slice(1) : signature;
}

/** The signature of a `def` statement's first line, or `null` if that does not parse. */
export function signatureOfHeader(header: string, isBound: boolean): Signature | null {
  const [node] = parse(`${header}\n ...`).tree.d.statements;
  return node?.nodeType === Kind.Function ? signatureOf(node, isBound) : null;
}

export function positionIn(signature: Signature | null, name: string): Parameter {
  if (signature === null) return { name };
  const index = signature.findIndex((each) => each.name === name && each.kind !== "keyword" && each.kind !== "kwargs");
  return { name, position: index < 0 ? null : index };
}
