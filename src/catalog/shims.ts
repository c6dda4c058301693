import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { type Deprecation, removalVersion } from "../model/deprecation.ts";
import { compareVersions } from "../model/version.ts";
import type { Modules } from "../python/index/modules.ts";
import { PACKAGE_ROOT } from "../workspace/assets.ts";

type Shim = Record<"module" | "provider" | "copy" | "hook", string>;

let shims: Shim[] | undefined;

/** The installed package that still provides a module which Python has removed. See data/shims.toml. */
export function providerOf(modules: Modules, { target, lifecycle }: Deprecation): string | undefined {
  if (target.kind !== "module") return undefined;
  shims ??= parse(readFileSync(join(PACKAGE_ROOT, "data", "shims.toml"), "utf8")).shim as Shim[];
  const shim = shims.find(({ module }) => `${target.module}.`.startsWith(`${module}.`));
  const copy =
    shim && modules.resolve(shim.hook) && modules.resolve(shim.copy + target.module.slice(shim.module.length));
  if (!copy?.source) return undefined;
  // An older Python comes with the provider, and that says nothing of the environment after an upgrade.
  const { environment, searchPaths } = modules.paths;
  const isOlder = compareVersions(environment.version ?? "0", removalVersion(lifecycle) ?? "0") < 0;
  return isOlder && !searchPaths.some((root) => copy.source?.startsWith(root)) ? undefined : shim?.provider;
}
