import { findInClass, isFullyKnown } from "../classes.ts";
import { FALSE, type Formula, formulaOf, TRUE } from "../logic/formulas.ts";
import type { Machine } from "../machine.ts";
import { truthOfArgument } from "./argument-tests.ts";
import { holds } from "./choices.ts";
import { holdsUnknown } from "./containers.ts";
import { contentsOf } from "./sequences.ts";
import { knownPartOf } from "./text.ts";
import type { Value } from "./values.ts";

/** Where `bool(value)` is true. */
export function truthOf(m: Machine, tested: Value): Formula {
  return holds(m, tested, (value) => {
    switch (value.kind) {
      case "none":
        return FALSE;
      case "str":
        return value.value !== "" && knownPartOf(value.value) === "" ? m.opaque() : formulaOf(value.value !== "");
      case "bool":
      case "int":
      case "float":
      case "bytes":
        return formulaOf(Boolean(value.value));
      case "argument":
        return truthOfArgument(m, value);
      case "sequence":
      case "table":
        return m.logic.any([...contentsOf(m, value).items.map(({ when }) => when), holdsUnknown(m, value)]);
      case "instance": {
        const decides =
          !isFullyKnown(m, value.cls) || ["__bool__", "__len__"].some((name) => findInClass(m, value.cls, name));
        return decides ? m.opaque() : TRUE;
      }
      case "receiver":
        return value.isClass ? TRUE : m.ask(value, "truth");
      case "unknown":
      case "external":
        return m.ask(value, "truth");
      default:
        return TRUE;
    }
  });
}
