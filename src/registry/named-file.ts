/** A file that the user named, and that messages name back. */
import { readFileSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { decodeText } from "../model/decode-text.ts";
import { causeOf, InputError } from "../model/errors.ts";

const CAUSES: Record<string, string> = { ENOENT: "there is no such file", EISDIR: "it is a folder" };

/** From the working folder if it lies in that, else in full. */
export function shownPath(path: string): string {
  const inside = relative(process.cwd(), path).replaceAll(sep, "/");
  return inside === "" || inside.startsWith("../") || isAbsolute(inside) ? resolve(path) : inside;
}

export function readNamedFile(path: string, shown = path): string {
  try {
    return decodeText(readFileSync(path), shown);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? causeOf(error);
    throw new InputError(`${shown}: cannot be read: ${cause}`);
  }
}
