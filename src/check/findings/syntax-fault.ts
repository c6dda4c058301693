import { causeOf } from "../../model/errors.ts";
import { LineMap } from "../../model/line-map.ts";
import { parseFile } from "../../python/syntax/parse.ts";

/** Why Python would refuse a file, and where. */
export interface Fault {
  message: string;
  offset: number;
}

/** It only chooses the hint that goes with an error which the parser found. */
const PYTHON_2 =
  /^\s*(?:.*:\s*)?(?:print|exec)\s+[^\s(=.,]|\bexcept\b[^:]*,\s*\w+\s*:|\braise\s+\w+\s*,|`.*`|<>|\b0\d+\b|\b\d+[lL]\b|\bur["']/;

/** The first syntax error of a file. */
export function syntaxFaultIn(text: string, isStub: boolean): Fault | undefined {
  try {
    const [first] = parseFile(text, isStub).faults.sort((a, b) => a.offset - b.offset);
    if (!first) return undefined;
    const lines = new LineMap(text);
    const { offset } = first;
    const line = lines.textOf(lines.lineAt(offset));
    if (first.message.startsWith("Maximum parse depth"))
      return { message: "This expression is too long or too deeply nested to analyse. The rest was checked.", offset };
    const hint = PYTHON_2.test(line) ? " This looks like Python 2." : "";
    const isConflict = line.startsWith("<<<<<<<");
    const cause = isConflict ? "an unresolved merge conflict" : first.message.replace(/\s+/g, " ").replace(/\.$/, "");
    return {
      message: `Syntax error: ${cause}.${hint} What did parse was checked.`,
      offset,
    };
  } catch (error) {
    const cause = error instanceof RangeError ? "its code is nested too deeply" : causeOf(error);
    return { message: `The file cannot be parsed: ${cause}.`, offset: 0 };
  }
}
