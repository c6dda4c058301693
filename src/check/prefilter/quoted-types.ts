/** The strings that the evaluator may read as types: `x: "Row"`, `list["Row"]`, `cast("Row", x)`. */
import { isTypingModule } from "../../python/flow/bounds/special-forms.ts";
import type { TypeBounds } from "../../python/flow/bounds/type-bounds.ts";
import {
  type AbstractValue,
  ANYTHING,
  CAST,
  isGenericForm,
  isRecordBase,
  TYPE_VARIABLE,
} from "../../python/flow/bounds/values.ts";
import { ancestorsOf, Kind, lastNameOf, type ParseNode } from "../../python/syntax/nodes.ts";
import { quotedExpression } from "../../python/syntax/parse.ts";

export function quotedTypeIn(bounds: TypeBounds, node: ParseNode): ParseNode | undefined {
  return node.nodeType === Kind.StringList && mayBeType(bounds, node) ? quotedExpression(node) : undefined;
}

function mayBeType(bounds: TypeBounds, node: ParseNode): boolean {
  for (const [outer, inner] of ancestorsOf(node)) {
    switch (outer.nodeType) {
      case Kind.Argument:
      case Kind.Tuple:
      case Kind.List:
      case Kind.Dictionary:
      case Kind.DictionaryKeyEntry:
      case Kind.BinaryOperation:
      case Kind.Unpack:
      case Kind.StringList:
        continue;
      case Kind.Index: {
        const owner = bounds.of(outer.d.leftExpr);
        if (isGenericForm(owner) || owner.includes(ANYTHING)) return true;
        // What is subscripted in an annotation is a type, known or not.
        continue;
      }
      case Kind.Call:
        return (
          bounds.of(outer.d.leftExpr).some(takesTypes) ||
          bounds
            .referentsOf(outer.d.leftExpr)
            .some(({ steps }) => steps.some(({ module }) => isTypingModule(module?.name ?? "")))
        );
      case Kind.Assignment: {
        const { leftExpr, rightExpr } = outer.d;
        return (
          inner !== rightExpr ||
          (leftExpr.nodeType === Kind.TypeAnnotation && lastNameOf(leftExpr.d.annotation) === "TypeAlias")
        );
      }
      case Kind.Parameter:
        return inner !== outer.d.defaultValue;
      default:
        return ANNOTATED.has(outer.nodeType);
    }
  }
  return false;
}

const ANNOTATED = new Set<ParseNode["nodeType"]>([
  Kind.TypeAnnotation,
  Kind.Function,
  Kind.FunctionAnnotation,
  Kind.TypeAlias,
  Kind.TypeParameter,
  Kind.Class,
]);

function takesTypes(callee: AbstractValue): boolean {
  return callee === CAST || callee === TYPE_VARIABLE || isRecordBase(callee);
}
