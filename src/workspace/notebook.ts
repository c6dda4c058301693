import { causeOf, InputError } from "../model/errors.ts";
import { LineMap } from "../model/line-map.ts";
import { strictJson } from "./notebook-json.ts";
import { blank, closersOf, withoutMagics, withoutPrompts } from "./notebook-magics.ts";

export { type CellEdit, editNotebook } from "./notebook-edits.ts";

export interface Cell {
  /** Counted from 1 over all cells, Markdown ones included. */
  index: number;
  /** Where the cell lies in the notebook's `code`. An offset in `source` is the same offset from `start`. */
  start: number;
  end: number;
  /** As it was written, magics included. */
  source: string;
}

export interface Notebook {
  /** All code cells as one Python module. Empty when the kernel's language is another. */
  code: string;
  /** The code cells. */
  cells: Cell[];
  /** The first cell that is left unfinished, by its last line in `code`. There it is closed, so that it parses. */
  problem?: { message: string; line: number };
}

/** Reads a Jupyter notebook of format 4. `path` names it in an error. */
export function readNotebook(text: string, path: string): Notebook {
  const refuse = (cause: string): never => {
    throw new InputError(`${path} is not a readable notebook: ${cause}.`);
  };
  const json = parsed(text, refuse);
  const cells = valueAt(json, "cells");
  if (valueAt(json, "worksheets")) return refuse("it has format 3. Open and save it with Jupyter to update it");
  if (!Array.isArray(cells)) return refuse('it has no list of "cells"');
  const notebook: Notebook = { code: "", cells: [] };
  if (!hasPythonKernel(json)) return notebook;
  for (const [position, cell] of cells.entries()) {
    const index = position + 1;
    const type = valueAt(cell, "cell_type");
    if (typeof type !== "string") refuse(`cell ${index} has no "cell_type"`);
    if (type !== "code") continue;
    const source = sourceOf(cell) ?? refuse(`the "source" of cell ${index} is not text`);
    const code = isPython(valueAt(cell, "metadata.vscode.languageId"))
      ? withoutMagics(withoutPrompts(source))
      : blank(source);
    // IPython strips the indent that a whole cell shares. A block around the cell does so without moving anything.
    if (/^[ \t]/.test(/^[ \t]*[^\s#]/m.exec(code)?.[0] ?? "")) notebook.code += "if 1:\n";
    notebook.cells.push({ index, start: notebook.code.length, end: notebook.code.length + code.length, source });
    notebook.code += code;
    const closers = closersOf(code);
    if (closers) {
      const message = "Syntax error: the cell ends inside a string or brackets. What did parse was checked.";
      notebook.problem ??= { message, line: new LineMap(notebook.code).lineCount };
    }
    notebook.code += `${closers}\n\n`;
  }
  return notebook;
}

function parsed(text: string, refuse: (cause: string) => never): unknown {
  try {
    return JSON.parse(strictJson(text));
  } catch (error) {
    if (/^<{7} /m.test(text)) return refuse("it has an unresolved merge conflict");
    return refuse(text.trim() ? `it is not valid JSON (${causeOf(error).replace(/\s+/g, " ")})` : "the file is empty");
  }
}

function valueAt(json: unknown, dottedKey: string): unknown {
  let value = json;
  for (const key of dottedKey.split(".")) value = (value as Record<string, unknown> | null | undefined)?.[key];
  return value;
}

/**
 * `language_info` comes from the kernel that last ran the notebook, so it counts for more than `kernelspec`. A kernel
 * may give Python a name of its own there, as PySpark does. Its file type, or else its highlighting, then tells.
 */
function hasPythonKernel(json: unknown): boolean {
  const textsAt = (...keys: string[]): string[] =>
    keys.map((key) => valueAt(json, `metadata.${key}`)).flatMap((value) => (typeof value === "string" && value) || []);
  const [name] = textsAt("language_info.name");
  const [declared] = textsAt("kernelspec.language");
  if (isPython(name ?? declared)) return true;
  const fileType = textsAt("language_info.file_extension", "language_info.mimetype");
  const lexer = textsAt(
    "language_info.pygments_lexer",
    "language_info.codemirror_mode",
    "language_info.codemirror_mode.name",
  );
  const clues = [fileType, declared ? [declared] : [], lexer].find((each) => each.length > 0) ?? [];
  return clues.some((clue) => /^\.?py$|(?:^|[/-])i?python/i.test(clue));
}

/** Many tools write no language at all, and mean Python. */
function isPython(language: unknown): boolean {
  return typeof language !== "string" || /^(?:i?python|py(?:spark|py)?\d*$|$)/i.test(language);
}

function sourceOf(cell: unknown): string | undefined {
  const lines = [valueAt(cell, "source")].flat();
  return lines.every((line) => typeof line === "string") ? lines.join("") : undefined;
}
