import { NOBODY, readingFor } from "./body-reads.ts";
import { docstringAround, doctestOf } from "./doctests.ts";
import { endOf, type ParseNode, walk } from "./nodes.ts";
import type { SourceFile } from "./source-file.ts";

/** The same node in another tree of the same text. The evaluator has trees of its own. */
export function counterpartIn(file: SourceFile, node: ParseNode): ParseNode | undefined {
  const isSame = (other: ParseNode): boolean =>
    other.nodeType === node.nodeType && other.start === node.start && endOf(other) === endOf(node);
  const docstring = docstringAround(node);
  let found: ParseNode | undefined;
  if (docstring) {
    const own = counterpartIn(file, docstring);
    const examples = own && doctestOf(own)?.node;
    if (examples)
      walk(examples, (each) => {
        if (isSame(each)) found = each;
      });
    return found;
  }
  // A file is checked again after any edit of its own.
  for (found = readingFor(NOBODY, () => file.nodeAt(node.start)); found && !isSame(found); ) found = found.parent;
  return found;
}
