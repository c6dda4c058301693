import type { Known } from "../../catalog/known.ts";
import { concernsCall } from "../../model/condition.ts";
import { append } from "../../model/maps.ts";
import type { Operands } from "../../python/engine/signatures.ts";
import { withoutFirst } from "../operands.ts";
import { triggerOf } from "../special-methods.ts";
import { mayMeet } from "./call-shape.ts";
import type { Interest } from "./interest.ts";
import { CALLED, CONSTRUCTION, type Leads, type Reach } from "./reach.ts";

const DESCRIPTOR_METHODS = ["__get__", "__set__", "__delete__"];

/** The part of an interest that follows from its leads alone, and so is shared by all code with the same ones. */
export type LeadInterest = Omit<Interest, "mayBeOwn" | "mayQuoteType"> & {
  /** Whether a stretch of code has the text that a use of one of the leads needs. */
  isTriggeredBy(code: string): boolean;
};

export function interestIn(reach: Reach, leads: Leads): LeadInterest {
  const members = new Map<string, Known[]>();
  const digits = leads.toString(2);
  for (let index = digits.indexOf("1"); index >= 0; index = digits.indexOf("1", index + 1)) {
    const lead = reach.leads[digits.length - 1 - index];
    for (const known of lead?.knowns ?? []) append(members, lead?.name ?? "", known);
  }
  const fields = new Set(
    [...members]
      .filter(([, knowns]) => knowns.some(({ origin }) => origin.kind === "annotation"))
      .map(([name]) => name),
  );
  const constructors = CONSTRUCTION.flatMap((name) => members.get(name) ?? []);
  const callables = [...constructors, ...(members.get(CALLED) ?? []).filter(({ when }) => concernsCall(when))];
  const methods = [...members.values()]
    .flat()
    .filter(({ when, target }) => concernsCall(when) && target.name.includes("."));
  const hasDescriptors = DESCRIPTOR_METHODS.some((name) => members.has(name));
  const servesNames = members.has("__getattr__");
  const meets = (knowns: Known[], operands: Operands | undefined): boolean =>
    knowns.some(
      (known) =>
        !concernsCall(known.when) || (operands && (mayMeet(known, operands) || mayMeet(known, withoutFirst(operands)))),
    );
  const isOpen = callables.length > 0 || fields.size > 0 || hasDescriptors || servesNames;
  const trigger = isOpen ? /./ : triggerFor([...members.keys()]);
  return {
    asksMember: (name, operands) => meets(members.get(name) ?? [], operands) || (servesNames && !name.startsWith("__")),
    asksDescriptor: (name) => hasDescriptors && reach.valueNames.has(name),
    asksKey: (key) => fields.has(key),
    hasCallables: callables.length > 0 || fields.size > 0 || methods.length > 0,
    hasDeprecatedConstructor: constructors.some(({ when }) => !concernsCall(when)),
    asksCallee: (operands) => fields.size > 0 || meets(callables, operands) || meets(methods, operands),
    mayCall: (referent) => reach.ofCalling(referent) !== 0n,
    mayHoldValue: (name) => reach.valueNames.has(name),
    isTriggeredBy: (code) => trigger.test(code),
  };
}

function triggerFor(names: string[]): RegExp {
  const isSpecial = (name: string): boolean => /^__\w+__$/.test(name);
  // A mangled name is written without its class inside that class. A class pattern reads attributes by position.
  const words = names
    .filter((name) => !isSpecial(name) && name !== CALLED)
    .map((name) => name.replace(/^_\w*?(?=__)|\W/g, ""));
  const spelled = `(?:\\b|(?=__))(?:${[...words, "case"].join("|")})\\b|[^\\0-\\x7f]\\w*\\s*[(.]`;
  return new RegExp([spelled, ...names.filter(isSpecial).map((name) => triggerOf(name).source)].join("|"));
}
