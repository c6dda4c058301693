/** Turns each argument of `--upgrade` into folders from which the new versions can be imported. */
import { isAbsolute } from "node:path";
import { InputError } from "../../model/errors.ts";
import { isFile, isFolder, namesIn, slashedPath } from "../../workspace/disk.ts";
import { type Installation, installationAt } from "../../workspace/environment/installation.ts";
import { askInterpreter, isInTrees, onPath, readInterpreter } from "../../workspace/environment/interpreter.ts";
import { importsFrom } from "../../workspace/environment/site-folders.ts";
import { Files } from "../../workspace/files.ts";
import { type Installed, installedIn, parseRequirement } from "../../workspace/installed.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { type FetchProgress, fetchRequirement } from "./installer.ts";
import { unpackWheel } from "./wheel.ts";

export interface Offer {
  roots: string[];
  /** What was fetched along with a requirement. Each is used only if the installed version will not do. */
  dependencies?: Installed[];
  /** It is a whole environment, of which the project may use little. */
  isEnvironment?: boolean;
  python?: Installation;
}

const INTERPRETER = /(?:^|[\\/])(?:python|pypy)[\d.]*[a-z]?(?:\.exe)?$/i;

/** A path is absolute here, and anything else is the name of an interpreter or a requirement. */
export async function offerFor(what: string, workspace: Workspace, show?: FetchProgress): Promise<Offer> {
  const { cwd } = workspace;
  if (!isAbsolute(what)) {
    const interpreter = INTERPRETER.test(what) ? onPath(what, cwd) : undefined;
    if (interpreter) return interpreterOffer(interpreter, `--upgrade ${what}`, workspace);
    if (INTERPRETER.test(what)) throw new InputError(`--upgrade ${what}: no such interpreter is on PATH.`);
    const fetched = installedIn(new Files(), await fetchRequirement(what, workspace, show));
    const named = fetched.filter(({ key }) => key === parseRequirement(what)?.key);
    return { roots: named.map(({ root }) => root), dependencies: fetched.filter((each) => !named.includes(each)) };
  }
  const shownAs = `--upgrade ${slashedPath(cwd, what) || "."}`;
  if (isFolder(what)) return folderOffer(what, shownAs, workspace);
  if (!isFile(what)) throw new InputError(`${shownAs}: no such file or folder.`);
  if (/\.whl$/i.test(what)) return { roots: [await unpackWheel(what, shownAs)] };
  if (INTERPRETER.test(what)) return interpreterOffer(what, shownAs, workspace);
  throw new InputError(
    `${shownAs}: this is neither a wheel nor an interpreter. Unpack any other archive, and give its folder.`,
  );
}

async function folderOffer(folder: string, shownAs: string, workspace: Workspace): Promise<Offer> {
  const python = installationAt(folder);
  if (python) return environmentOffer(python.sites, python);
  const names = namesIn(folder);
  const isCheckout = names.some((name) => /^(?:pyproject\.toml|setup\.(?:py|cfg))$/.test(name));
  const count = names.filter((name) => /\.(?:dist|egg)-info$/.test(name)).length;
  if (count > 0 && !isCheckout) return { ...environmentOffer([folder]), isEnvironment: count > 1 };
  return { roots: [await (await import("./checkout.ts")).linkCheckout(folder, shownAs, workspace)] };
}

function interpreterOffer(path: string, shownAs: string, { root, named = [], settings }: Workspace): Offer {
  const trees = [root, ...named];
  const mayStart = !settings.upgrades.isFromFile && !isInTrees(path, trees);
  const python = readInterpreter(path, root) ?? (mayStart ? askInterpreter(path, trees) : undefined);
  if (python) return environmentOffer(python.sites, python);
  throw new InputError(`${shownAs}: no Python environment was found there.`);
}

function environmentOffer(sites: string[], python?: Installation): Offer {
  return { roots: importsFrom([], sites, () => undefined).sitePaths, isEnvironment: true, python };
}
