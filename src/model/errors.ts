/** A fault in what the user gave: a flag, a path, a file. Its message names the cause and is shown as it is. */
export class InputError extends Error {
  override name = "InputError";
}

/** The text of whatever was thrown. */
export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
