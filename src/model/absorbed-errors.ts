/**
 * An internal error costs only the function, statement or shortcut that it happens in, and the run goes on. Such
 * errors are counted here, so that the user can be told.
 */
import { InputError } from "./errors.ts";

let count = 0;

/** `where` names the file or the function. A fault in the user's input is thrown on. */
export function absorb(error: unknown, where: string): void {
  if (error instanceof InputError) throw error;
  count++;
  if (process.env.SUNDOWN_DEBUG) console.error(where, error);
}

/** How many errors this thread has absorbed so far. */
export function absorbedCount(): number {
  return count;
}

export function incompleteRunNote(errors: number): string {
  const what = errors === 1 ? "1 internal error was" : `${errors} internal errors were`;
  return `${what} passed over, so this run may be incomplete. To see why, run again with SUNDOWN_DEBUG=1 and --no-cache.`;
}
