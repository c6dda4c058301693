import { memo } from "../model/maps.ts";
import { type Module, type Modules, unitOf } from "../python/modules.ts";
import { distributionOf } from "../workspace/distributions.ts";
import { PYTHON } from "./known.ts";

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
