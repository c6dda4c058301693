/** `impact --remove NAME`: a registry of a next version that has removed some APIs. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "smol-toml";
import { isNamedByDecorator, lookUp, signatureAt } from "../../audit/library/lookup.ts";
import { InputError } from "../../model/errors.ts";
import { REGISTRY_FILE } from "../../model/registry-file.ts";
import { Modules } from "../../python/index/modules.ts";
import { Namespaces } from "../../python/index/namespaces.ts";
import { Sources } from "../../python/index/sources.ts";
import { SCHEMA_VERSION } from "../../registry/fields.ts";
import { Files } from "../../workspace/files.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { unpacked } from "../upgrade/unpacked.ts";

export interface SupposedRemoval {
  /** As the user wrote it. */
  text: string;
  name: string;
  parameter: string | undefined;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{N}_]*`;
const REMOVAL = new RegExp(String.raw`^(${NAME}(?:\.${NAME})*)(?:\((?:(${NAME})(?:=(?:\.\.\.)?)?)?\))?$`, "u");

export function parseRemoval(text: string): SupposedRemoval {
  const [, name, parameter] = REMOVAL.exec(text.trim()) ?? [];
  if (name) return { text, name, parameter };
  throw new InputError(`--remove: expected a qualified name, such as oven.preheat or oven.bake(fan), not "${text}".`);
}

/** The registry has only those that the project's environment has, which are returned as `found`. */
export async function registryOfRemovals(
  removals: SupposedRemoval[],
  workspace: Workspace,
): Promise<{ path: string | undefined; found: SupposedRemoval[] }> {
  const namespaces = new Namespaces(new Sources(new Modules(new Files(), workspace)));
  const found = removals.filter((removal) => mayExist(namespaces, removal));
  if (found.length === 0) return { path: undefined, found };
  const entries = found.map(({ name, parameter }, index) => {
    const lookup = lookUp(namespaces, name);
    const parts = name.split(".");
    const depth =
      parts.findLastIndex((_, at) => namespaces.sources.modules.resolve(parts.slice(0, at + 1).join("."))) + 1;
    return {
      id: `removal-${index}`,
      module: parts.slice(0, depth).join("."),
      ...(depth < parts.length && {
        name: parts.slice(depth).join("."),
        type: lookup.state === "present" ? lookup.kind : "data",
      }),
      ...(parameter && { arg: { name: parameter } }),
      reason: "obsolete",
      version: { deprecated: "1", removed: "1" },
    };
  });
  const text = stringify({ _schema_version: SCHEMA_VERSION, project: { version: "1", preview: true }, py: entries });
  const folder = await unpacked(text, (draft) => writeFileSync(join(draft, REGISTRY_FILE), text));
  return { path: join(folder, REGISTRY_FILE), found };
}

function mayExist(namespaces: Namespaces, { name, parameter }: SupposedRemoval): boolean {
  const found = lookUp(namespaces, name);
  if (found.state !== "present" || !parameter) return found.state !== "absent";
  const takesIt = signatureAt(namespaces, found)?.some((each) => each.name === parameter || each.kind === "kwargs");
  return takesIt !== false || isNamedByDecorator(found, parameter);
}
