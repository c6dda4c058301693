import { memo } from "../model/maps.ts";
import { isVersion } from "../model/version.ts";
import { type Module, type Modules, unitOf } from "../python/modules.ts";
import { distributionOf } from "../workspace/distributions.ts";
import { PYTHON } from "./known.ts";

export interface Package {
  name: string;
  version: string | null;
}

const STATED_VERSION = /^(?:__version__|version)\b[^=\n]*= ["']([^"']+)["']/m;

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
    const sources = [unit, modules.child(unit, "version"), modules.child(unit, "_version")].map((each) => each?.source);
    return sources
      .flatMap((source) => (source && STATED_VERSION.exec(modules.files.text(source))?.[1]) || [])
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
