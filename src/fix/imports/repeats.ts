import { importsOfStatement } from "../../python/index/module-index.ts";
import { Kind, statementsOf, walk } from "../../python/syntax/nodes.ts";
import { parse } from "../../python/syntax/parse.ts";

/** How many imports only repeat another one of the same block. */
export function repeatedImportsIn(text: string): number {
  let repeats = 0;
  walk(parse(text).tree, (block) => {
    if (block.nodeType !== Kind.Module && block.nodeType !== Kind.Suite) return block.nodeType !== Kind.StatementList;
    const imports = statementsOf(block).flatMap((node) => {
      const items =
        node.nodeType === Kind.Import ? node.d.list : node.nodeType === Kind.ImportFrom ? node.d.imports : [];
      return importsOfStatement(node).map(
        ({ module, name }, index) => `${module} ${name} ${items[index]?.d.alias?.d.value}`,
      );
    });
    repeats += imports.length - new Set(imports).size;
    return true;
  });
  return repeats;
}
