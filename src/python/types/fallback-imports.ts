import { type ImportAsNode, type ImportFromNode, Kind, type ModuleNameNode, type ParseNode } from "../syntax/nodes.ts";

/**
 * For the module of an import in an `except` clause, the one that the `try` gets the same names from:
 *
 *     try: import configparser
 *     except ImportError: import ConfigParser as configparser
 *
 * Where only the first exists the second never runs, and its unknown type would otherwise spread to every use.
 */
export function triedBefore(fallback: ModuleNameNode): ModuleNameNode | undefined {
  const { parent } = fallback;
  const statement = parent?.nodeType === Kind.ImportAs ? parent.parent : parent;
  const clause = statement?.parent?.parent?.parent;
  if (!parent || clause?.nodeType !== Kind.Except || clause.parent?.nodeType !== Kind.Try) return undefined;
  const wanted = boundBy(parent);
  const tried = clause.parent.d.trySuite.d.statements
    .flatMap((list): ParseNode[] => (list.nodeType === Kind.StatementList ? list.d.statements : []))
    .flatMap((each): (ImportAsNode | ImportFromNode)[] =>
      each.nodeType === Kind.Import ? each.d.list : each.nodeType === Kind.ImportFrom ? [each] : [],
    );
  return wanted.length > 0
    ? tried.find((each) => wanted.every((name) => boundBy(each).includes(name)))?.d.module
    : undefined;
}

/** What an import binds, written so that two imports agree only if they take the same thing from their modules. */
function boundBy(node: ParseNode): string[] {
  if (node.nodeType === Kind.ImportFrom)
    return node.d.imports.map(({ d }) => `${d.name.d.value} as ${(d.alias ?? d.name).d.value}`);
  if (node.nodeType !== Kind.ImportAs) return [];
  const [first, second] = node.d.module.d.nameParts;
  const name = node.d.alias ?? (second ? undefined : first);
  return name ? [name.d.value] : [];
}
