import { randomUUID } from "node:crypto";
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { causeOf } from "../model/errors.ts";
import { encodePython } from "../workspace/decode-python.ts";
import { isWithin } from "../workspace/disk.ts";
import { digestOf } from "../workspace/snapshot.ts";
import type { Workspace } from "../workspace/workspace.ts";

/** Installed code and the standard library, also when a link in the project leads there. */
export function isDependency({ environment, searchPaths, projectRoots }: Workspace, path: string): boolean {
  const real = realPathOf(path);
  // Whichever environment it is part of.
  if (/[\\/](?:site|dist)-packages[\\/]/.test(real)) return true;
  // An editable install puts the project's own folders on the path.
  const isForeign = (folder: string): boolean =>
    !projectRoots.some((root) => isWithin(folder, root) || isWithin(root, folder));
  const roots = [...environment.sitePaths, ...searchPaths].filter(isForeign);
  return [...roots, ...(environment.stdlib ? [environment.stdlib] : [])].some((folder) =>
    isWithin(real, realPathOf(folder)),
  );
}

/** A rename would replace even a file that this user may not write. */
function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

function realPathOf(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

/**
 * Replaces a file in one step, in its own encoding and with its own mode. A link stays a link. Returns why the file
 * was left alone, if it was. `digest` is that of the bytes that the new text was made from.
 */
export function replaceFile(path: string, digest: string, text: string): string | undefined {
  const real = realPathOf(path);
  const draft = join(dirname(real), `.${basename(real)}.${randomUUID()}.tmp`);
  try {
    const original = readFileSync(real);
    if (digestOf(original) !== digest) return "it has changed since it was read";
    const bytes = encodePython(text, original);
    if (!bytes) return "the result cannot be written in its encoding";
    const { mode, uid, gid } = statSync(real);
    if (!isWritable(real)) return "it is read-only";
    writeFileSync(draft, bytes, { flag: "wx", mode, flush: true });
    const made = statSync(draft);
    if (made.uid !== uid || made.gid !== gid) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    renameSync(draft, real);
    return undefined;
  } catch (error) {
    return causeOf(error);
  } finally {
    rmSync(draft, { force: true });
  }
}
