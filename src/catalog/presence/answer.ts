/** Whether a module, a class or a signature has a name. Only `absent` is a proof. */
export type Answer =
  | { state: "present" }
  /** `advice` is what the module's `__getattr__` raises for the name. */
  | { state: "absent"; advice?: string }
  /** `openings` is set when nothing but these stands in the way of a proof. */
  | { state: "unknown"; openings?: string[] };

export const PRESENT: Answer = { state: "present" };
export const ABSENT: Answer = { state: "absent" };
export const UNKNOWN: Answer = { state: "unknown" };

export function absentUnless(mayExist: boolean): Answer {
  return mayExist ? UNKNOWN : ABSENT;
}

/** For several definitions, of which any may be the one that runs. */
export function anyOf(answers: Answer[]): Answer {
  if (answers.some(({ state }) => state === "present")) return PRESENT;
  return absentUnless(answers.length === 0 || answers.some(({ state }) => state === "unknown"));
}
