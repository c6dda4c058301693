/** The arguments of a call as they are written, which is what an edit needs. */
import { ArgumentKind, type ArgumentNode, Kind } from "../python/syntax/nodes.ts";

/** In the form that `bindArguments` takes. `*args` and `**kwargs` are left out. */
export function argumentNodesOf(args: ArgumentNode[]): {
  positional: ArgumentNode[];
  keywords: Map<string, ArgumentNode>;
} {
  return {
    positional: args.filter(({ d }) => !d.name && d.argCategory === ArgumentKind.Simple),
    keywords: new Map(args.flatMap((each) => (each.d.name ? [[each.d.name.d.value, each]] : []))),
  };
}

/** `name=` cannot stand before `*args`, a bare generator or a bare `:=`. */
export function canBeNamed({ d }: ArgumentNode): boolean {
  const value = d.valueExpr;
  const isBare =
    (value.nodeType === Kind.Comprehension || value.nodeType === Kind.AssignmentExpression) && !value.d.hasParens;
  return d.argCategory === ArgumentKind.Simple && !isBare;
}
