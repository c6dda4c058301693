/**
 * Cython code often splits a class in two, `class Timestamp(_Timestamp)` over `cdef class _Timestamp`, and its stub
 * shows one class with the members of both.
 */
import { ancestryOf, classesOf } from "../python/index/classes.ts";
import type { Module } from "../python/index/modules.ts";
import type { Namespaces } from "../python/index/namespaces.ts";
import type { Referent } from "../python/index/referent.ts";
import { scopeOwnedBy } from "../python/index/scopes.ts";
import { sourceFileOf } from "../python/syntax/source-file.ts";
import { isCythonSource } from "../workspace/source-kinds.ts";

/** For each member that a class inherits from a base that its stub leaves out, that base. */
export function membersOfHiddenBases(
  namespaces: Namespaces,
  referent: Referent,
): Map<string, { module: Module; path: string }> {
  const inherited = new Map<string, { module: Module; path: string }>();
  const definition = referent.definitions.find(({ file, module }) => module.stub && isCythonSource(file));
  if (!definition) return inherited;
  const { module, file } = definition;
  const statements = classesOf(namespaces, { ...referent, definitions: [definition] });
  const defined = new Set<string>();
  for (const cls of ancestryOf(namespaces, statements).classes) {
    const path = cls.d.name.d.value;
    const isHidden = sourceFileOf(cls).path === file && !namespaces.global(module.stub as string, path);
    const isBase = !statements.includes(cls);
    if (isBase && !isHidden) break;
    for (const name of scopeOwnedBy(cls).binders.keys()) {
      if (isBase && !defined.has(name)) inherited.set(name, { module, path });
      defined.add(name);
    }
  }
  return inherited;
}
