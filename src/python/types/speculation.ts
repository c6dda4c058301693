/**
 * To try an overload, the evaluator caches the types of the arguments and then deletes them again. V8 leaves a deleted
 * entry in its chain until the map is rebuilt, which a large one seldom is. After thousands of tries at one call, each
 * look-up of its nodes goes through thousands of entries. So a type is undone by writing `undefined` over it.
 */
import { SpeculativeTypeTracker } from "@zzzen/pyright-internal/dist/analyzer/typeCacheUtils.js";

type Cache = Map<number, { typeResult?: unknown } | undefined>;

const { trackEntry } = SpeculativeTypeTracker.prototype;

export function undoByOverwriting(): void {
  SpeculativeTypeTracker.prototype.trackEntry = function (cache: Cache, id: number) {
    // The small caches of the code flow come here too, and for those a key that is present means something.
    const isOfTypes = cache.get(id)?.typeResult !== undefined;
    const overwriting = { delete: (key: number) => cache.set(key, undefined) };
    trackEntry.call(this, isOfTypes ? (overwriting as unknown as Cache) : cache, id);
  };
}
