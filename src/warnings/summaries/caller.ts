import { type DeclaredFormal, type Formal, takesPosition } from "../../python/index/signatures.ts";
import { defaultOf } from "../interpreter/binding.ts";
import { FALSE, type Formula, TRUE } from "../interpreter/logic/formulas.ts";
import type { Slot } from "../interpreter/logic/logic.ts";
import type { Machine } from "../interpreter/machine.ts";
import { OTHER_KEYWORD } from "../interpreter/values/tables.ts";
import { type Argument, type Arguments, argumentsOf, nameKey, str } from "../interpreter/values/values.ts";
import type { Signature } from "./subject.ts";

/** How many positional arguments are told apart past the named ones. */
const EXTRA_POSITIONS = 6;

/** Any call at all, as arguments that are each there under a condition. */
export interface Caller {
  given: Arguments;
  /** The keywords that are told apart. */
  keywords: string[];
  /** The other keywords that the code looked for. */
  wanted: Set<string>;
}

export function argumentIn(slot: Slot): Argument {
  return { kind: "argument", slot, view: "itself" };
}

/** `extra` are keywords to tell apart besides those in the signature. */
export function anyCall(m: Machine, signature: Signature | undefined, extra: string[]): Caller {
  const { logic } = m;
  const caller: Caller = { given: argumentsOf(), keywords: [], wanted: new Set() };
  const { positional, keywords } = caller.given;
  const all = signature?.func.formals ?? [];
  const formals = all.filter((formal, index) => index >= (signature?.filled ?? 0) || !takesPosition(formal));
  const takesMore = (kind: Formal["kind"]): boolean =>
    (signature?.isWrapped ?? true) || all.some((each) => each.kind === kind);
  let previous = TRUE;
  const add = (name: string, kind: Formal["kind"], formal?: DeclaredFormal): void => {
    const isPositional = kind !== "keyword";
    const test = kind === "either" ? "by-position" : "passed";
    const slot = logic.slot(
      { name, position: isPositional ? positional.items.length : null },
      isPositional ? test : null,
    );
    const value: Argument = {
      ...argumentIn(slot),
      fallback: () => signature && formal && defaultOf(m, signature.func, formal),
    };
    const passed = formal && !formal.isOptional && !signature?.isWrapped ? TRUE : logic.test(slot, { kind: "passed" });
    let byPosition: Formula = FALSE;
    if (isPositional) {
      byPosition = logic.and(logic.and(previous, passed), kind === "either" ? logic.test(slot, { kind: test }) : TRUE);
      positional.items.push({ when: byPosition, value });
      previous = byPosition;
    }
    if (kind !== "either" && kind !== "keyword") return;
    keywords.entries.set(nameKey(name), { key: str(name), when: logic.unless(passed, byPosition), value });
    caller.keywords.push(name);
  };
  for (const formal of formals)
    if (formal.kind !== "args" && formal.kind !== "kwargs") add(formal.name, formal.kind, formal);
  const rest = `*${all.find(({ kind }) => kind === "args")?.name ?? "args"}`;
  if (takesMore("args")) for (let count = 0; count < EXTRA_POSITIONS; count++) add(rest, "args");
  for (const name of extra) if (!caller.keywords.includes(name)) add(name, "keyword");
  if (takesMore("kwargs")) {
    const key = argumentIn({ ...logic.slot({ name: OTHER_KEYWORD, position: null }), comparedWith: caller.wanted });
    keywords.entries.set(OTHER_KEYWORD, {
      key,
      when: logic.fresh({ kind: "other-keyword" }),
      value: { kind: "unknown" },
    });
  }
  return caller;
}
