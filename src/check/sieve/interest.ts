import type { Operands } from "../../python/engine/signatures.ts";
import type { Referent } from "../../python/referent.ts";

/** Says which questions about a stretch of code could lead to a finding. A "no" must never be wrong. */
export interface Interest {
  /** Whether some receiver here could have a deprecated member of this name that this call, if it is one, would use. */
  asksMember(name: string, operands?: Operands): boolean;
  asksDescriptor(name: string): boolean;
  asksKey(key: string): boolean;
  /** Whether a constructor, a `__call__` or a function with deprecated parameters is within reach as a value. */
  hasCallables: boolean;
  hasDeprecatedConstructor: boolean;
  asksCallee(operands: Operands): boolean;
  /** Whether calling a definition could run such a thing. */
  mayCall(referent: Referent): boolean;
  /** Whether an attribute of this name could be anything but a plain method. */
  mayHoldValue(name: string): boolean;
  /** Whether the file itself could define something deprecated under this name. */
  mayBeOwn(name: string): boolean;
  mayQuoteType(text: string): boolean;
}

const yes = (): boolean => true;

/** For `--exhaustive`. */
export const EVERYTHING: Interest = {
  asksMember: yes,
  asksDescriptor: yes,
  asksKey: yes,
  hasCallables: true,
  hasDeprecatedConstructor: true,
  asksCallee: yes,
  mayCall: yes,
  mayHoldValue: yes,
  mayBeOwn: yes,
  mayQuoteType: yes,
};
