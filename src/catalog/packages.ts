import { memo } from "../model/maps.ts";
import { isVersion } from "../model/version.ts";
import { type Module, type Modules, unitOf } from "../python/index/modules.ts";
import { scopeOwnedBy } from "../python/index/scopes.ts";
import { assignedValueOf } from "../python/index/targets.ts";
import { stringOf } from "../python/syntax/nodes.ts";
import { SourceFile } from "../python/syntax/source-file.ts";
import { distributionOf } from "../workspace/distributions.ts";
import { PYTHON } from "./staged.ts";

export interface Package {
  name: string;
  version: string | null;
}

/** Which distribution a module belongs to, and its installed version. */
export class Packages {
  readonly python: Package;
  private readonly known = new Map<string, Package>();

  constructor(private readonly modules: Modules) {
    this.python = { name: PYTHON, version: modules.paths.pythonVersion };
  }

  of(module: Module): Package {
    return module.home === "stdlib" ? this.python : this.named(unitOf(module).name);
  }

  /** For a copy that no distribution claims, such as a vendored one: the version that its own code gives. */
  statedVersion(unit: Module): string | undefined {
    const { modules } = this;
    const homes = [unit, modules.child(unit, "version"), modules.child(unit, "_version")];
    const scopes = homes.flatMap((home) => {
      const path = home?.source;
      return path ? [scopeOwnedBy(new SourceFile(path, modules.files.text(path)).tree)] : [];
    });
    return scopes
      .flatMap((scope) => [...scope.bindersOf("__version__"), ...scope.bindersOf("version")])
      .flatMap((binder) => stringOf(assignedValueOf(binder)) ?? [])
      .find(isVersion);
  }

  /** By the name of its top module. One that no distribution claims goes under that name. */
  named(moduleName: string): Package {
    return memo(this.known, moduleName, () => {
      const { files, paths } = this.modules;
      const roots = [...paths.projectRoots, ...paths.searchPaths, ...paths.environment.sitePaths];
      return (
        distributionOf(files, roots, moduleName) ?? { name: moduleName.split(".")[0] ?? moduleName, version: null }
      );
    });
  }
}
