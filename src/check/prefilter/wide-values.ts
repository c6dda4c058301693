/**
 * A value that may be of many classes, as the result of arithmetic on arrays may. The evaluator's choice among them
 * rests on long lists of overloads, and is both slow and doubtful. So where several of them have a member in good
 * standing, no other is blamed for lacking it or for deprecating an operator. `--exhaustive` keeps to this rule too.
 */

import type { ClassSymbol } from "../../python/flow/bounds/classes.ts";
import type { TypeBounds } from "../../python/flow/bounds/type-bounds.ts";
import { flattened } from "../../python/flow/bounds/values.ts";
import type { ParseNode } from "../../python/syntax/nodes.ts";
import type { DeprecationsInReach } from "./in-reach.ts";

/** Fewer may be just a class and its type arguments. */
const SEVERAL = 4;

export class WideValues {
  constructor(
    private readonly bounds: TypeBounds,
    private readonly inReach: DeprecationsInReach,
  ) {}

  /** Whether several classes that an expression may have define one of these members, and deprecate none. */
  mayWellHave(node: ParseNode, names: readonly string[]): boolean {
    const bound = flattened(this.bounds.of(node));
    const isSound = (cls: ClassSymbol): boolean =>
      names.some((name) => cls.members.holders(name).some(({ body }) => body.binders.has(name))) &&
      names.every((name) => this.inReach.ofMember(cls, name).length === 0);
    return (
      bound.length >= SEVERAL &&
      bound.filter((value) => value.kind === "instance" && isSound(value.of)).length >= SEVERAL
    );
  }
}
