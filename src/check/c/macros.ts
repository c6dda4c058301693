/** What the preprocessor knows of macros at some point of a file: those of `Python.h`, and the file's own. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Truth } from "../../model/use.ts";
import { compareVersions } from "../../model/version.ts";
import { CPYTHON_REGISTRY } from "../../workspace/assets.ts";

let headerMacros: Map<string, { first: string; last: string | undefined }> | undefined;

function isInHeaders(name: string, pythonVersion: string): Truth {
  headerMacros ??= new Map(
    Array.from(
      readFileSync(join(CPYTHON_REGISTRY, "c-macros.txt"), "utf8").matchAll(/^(\w+) ([\d.]+)-([\d.]+)?/gm),
      ([, macro = "", first = "", last]) => [macro, { first, last }],
    ),
  );
  const { first, last } = headerMacros.get(name) ?? {};
  if (!first) return undefined;
  return compareVersions(first, pythonVersion) <= 0 && (!last || compareVersions(pythonVersion, last) <= 0);
}

export class Macros {
  private readonly own = new Map<string, { isDefined: Truth; body?: string[] }>();

  constructor(readonly pythonVersion: string | undefined) {}

  /** Follows `#define` or `#undef`, where `isCompiled` says whether that line is. */
  record(name: string, body: string[] | undefined, isCompiled: Truth): void {
    if (isCompiled) this.own.set(name, { isDefined: body !== undefined, body });
    else if (isCompiled === undefined) this.own.set(name, { isDefined: (body && this.isDefined(name)) || undefined });
    // A flag that only the branch for another version sets is not set.
    else if (body && !this.own.has(name) && !/^_?Py/.test(name)) this.own.set(name, { isDefined: false });
  }

  isDefined(name: string): Truth {
    const own = this.own.get(name);
    if (own) return own.isDefined;
    // The limited API has only some of the macros.
    return this.pythonVersion && !this.own.has("Py_LIMITED_API") ? isInHeaders(name, this.pythonVersion) : undefined;
  }

  /** The words that the file has certainly defined a macro as. */
  bodyOf(name: string): string[] | undefined {
    return this.own.get(name)?.body;
  }
}
