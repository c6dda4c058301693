import { join } from "node:path";
import { memo } from "../../model/maps.ts";
import { canonicalName } from "../../model/package-name.ts";
import { compareVersions } from "../../model/version.ts";
import type { SourceFile } from "../../python/syntax/source-file.ts";
import { commentsIn } from "../../python/syntax/tokens.ts";
import { isWithin, shownPath } from "../../workspace/paths.ts";
import type { DeclaredBound, FolderRequirements } from "../../workspace/requirements/discover.ts";
import { readScriptMetadata } from "../../workspace/requirements/formats.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { boundsOfSetupScript } from "./setup-script.ts";

/** The oldest version of Python, or of a library, with which some code has to work. */
export class LowerBounds {
  private readonly known = new Map<FolderRequirements | SourceFile, DeclaredBound[]>();

  constructor(private readonly workspace: Pick<Workspace, "cwd" | "requirements">) {}

  /** A script's own metadata comes before that of the project around it. */
  inFile(file: SourceFile, name: string): DeclaredBound | undefined {
    const own = memo(this.known, file, () => boundsOfScript(file));
    return lowest(own.filter((each) => each.package === canonicalName(name))) ?? this.at(file.path, name);
  }

  /**
   * The nearest project that requires the package decides, so that a newer pin for its tests does not count. If none
   * does, the lowest bound of all extras, groups and requirements files holds.
   */
  at(path: string, name: string): DeclaredBound | undefined {
    const byFolder = this.workspace.requirements
      .filter(({ folder }) => isWithin(path, folder))
      .map((each) => this.declaredIn(each).filter((bound) => bound.package === canonicalName(name)));
    const required = byFolder.map((bounds) => bounds.filter(({ isRuntime }) => isRuntime));
    return lowest(required.find(({ length }) => length > 0) ?? byFolder.flat());
  }

  private declaredIn(requirements: FolderRequirements): DeclaredBound[] {
    const { folder, bounds, setupScript = "" } = requirements;
    const source = shownPath(this.workspace.cwd, join(folder, "setup.py"));
    return memo(this.known, requirements, () => [...bounds, ...boundsOfSetupScript(source, setupScript)]);
  }
}

function boundsOfScript({ text, lines }: SourceFile): DeclaredBound[] {
  const comments = text.includes("/// script") ? commentsIn(text) : [];
  const wholeLines = comments.filter(({ start }) => start === lines.startOf(lines.lineAt(start)));
  return readScriptMetadata(wholeLines.map((comment) => comment.text)).map((bound) => ({
    ...bound,
    source: "the script's metadata",
    isRuntime: true,
  }));
}

function lowest(bounds: DeclaredBound[]): DeclaredBound | undefined {
  return bounds.toSorted((a, b) => compareVersions(a.version ?? "0", b.version ?? "0"))[0];
}
