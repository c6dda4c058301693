import { dirname } from "node:path";
import type { WarningStore } from "../../catalog/declared.ts";
import type { Deprecation } from "../../model/deprecation.ts";
import type { Block } from "../../python/blocks.ts";
import type { Module } from "../../python/modules.ts";
import type { Skeleton } from "../../python/skeleton.ts";
import { Sources } from "../../python/sources.ts";
import type { Snapshot } from "../../workspace/snapshot.ts";
import type { Store } from "./store.ts";

/** Notes which files are asked for, including those that an earlier reader has already loaded. */
class WatchedSources extends Sources {
  readonly asked = new Set<string>();

  constructor(private readonly shared: Sources) {
    super(shared.modules);
  }

  override text(path: string): string {
    this.asked.add(path);
    return super.text(path);
  }

  override blocksOf(path: string): Block[] {
    this.asked.add(path);
    return this.shared.blocksOf(path);
  }

  override skeletonOf(path: string): Skeleton {
    this.asked.add(path);
    return super.skeletonOf(path);
  }
}

/** Keeps each package's warnings under its own path, so that all projects of one environment share them. */
export function warningStore(store: Store): WarningStore {
  return (unit, sources, read) => {
    const { modules } = sources;
    const { files, paths } = modules;
    const isOwn = unit.home === "project";
    // A lone file of the project costs less to read than to look up.
    if (isOwn && unit.folders.length === 0) return read(sources);
    const roots = [...(isOwn ? paths.projectRoots : []), ...paths.searchPaths];
    const key = ["warnings", unit.name, unit.source, unit.folders, roots, paths.pythonVersion, paths.environment];
    const cached = store.read<{ snapshot: Snapshot; deprecations: Deprecation[] }>(key);
    const changes = cached && files.changesSince(cached.snapshot);
    if (cached && changes?.files.length === 0 && changes.folders.length === 0) return cached.deprecations;

    const watched = new WatchedSources(sources);
    const deprecations = read(watched);
    const foldersOf = (module: Module): string[] => [
      ...module.folders,
      ...modules.submodules(module).flatMap(foldersOf),
    ];
    const outside = unit.home === "stdlib" ? [] : [...roots, ...paths.environment.sitePaths];
    const snapshot = files.snapshot(
      watched.asked,
      new Set([...outside, ...foldersOf(unit), ...[...watched.asked].map(dirname)]),
    );
    const isShareable = isOwn || [...watched.asked].every((path) => modules.ofFile(path).home !== "project");
    if (snapshot && isShareable) store.write(key, { snapshot, deprecations });
    return deprecations;
  };
}
