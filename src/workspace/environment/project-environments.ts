/** Finds the environment that belongs to a project's folder, by asking the reader of each environment manager. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { memo } from "../../model/maps.ts";
import { isFolder } from "../disk.ts";
import type { ProjectFiles } from "../project-files.ts";
import { type Installation, installationAt, installationOf, isPython3 } from "./installation.ts";
import type { Candidate, Manager } from "./managers/candidate.ts";
import { conda } from "./managers/conda.ts";
import { hatch } from "./managers/hatch.ts";
import { dotVenv, otherFolders } from "./managers/in-project.ts";
import { pdmCentral, pdmSaved } from "./managers/pdm.ts";
import { pipenv } from "./managers/pipenv.ts";
import { pixi } from "./managers/pixi.ts";
import { poetry } from "./managers/poetry.ts";
import { pyenvVersion, pyenvVirtualenv } from "./managers/pyenv.ts";
import { uv, uvWorkspaceOf } from "./managers/uv.ts";

/** Those before `dotVenv` give a candidate only where their tool would prefer it to `.venv`. */
const MANAGERS = [uv, pdmSaved, poetry, pipenv, dotVenv, pixi, hatch, otherFolders, pdmCentral, conda, pyenvVirtualenv];

/** An environment that was read, and why it was taken. */
export interface Found {
  installation: Installation;
  reason: string;
  /** The project that it belongs to. `undefined` for one that belongs to none, such as that on `PATH`. */
  folder?: string;
}

export class ProjectEnvironments {
  private readonly environments = new Map<string, Found | undefined>();
  private readonly barePythons = new Map<string, Found | undefined>();

  constructor(private readonly projects: ProjectFiles) {}

  environmentOf(folder: string): Found | undefined {
    return memo(this.environments, folder, () => {
      const workspace = uvWorkspaceOf(folder, this.projects);
      return (workspace ? this.environmentOf(workspace) : undefined) ?? this.search(folder, MANAGERS);
    });
  }

  /** The Python that the folder's `.python-version` names. */
  barePythonOf(folder: string): Found | undefined {
    return memo(this.barePythons, folder, () => this.search(folder, [pyenvVersion]));
  }

  private search(folder: string, managers: Manager[]): Found | undefined {
    for (const manager of managers) {
      for (const candidate of manager(folder, this.projects)) {
        const installation = this.read(candidate);
        if (installation) return { installation, reason: candidate.reason, folder };
      }
    }
    return undefined;
  }

  private read({ path, namedIn, localPackages }: Candidate): Installation | undefined {
    // An environment outlives the Python that its interpreter links to, so the link may dangle.
    const installation = isFolder(path) ? installationAt(path) : installationOf(path);
    if (installation && isPython3(installation) && (installation.isVirtual || existsSync(path))) {
      if (!localPackages || installation.isVirtual) return installation;
      return { ...installation, sites: [join(localPackages, installation.version, "lib"), ...installation.sites] };
    }
    if (existsSync(path) || namedIn === path) {
      this.projects.note(path, "is not a Python 3 environment, so it was passed over");
    } else if (namedIn) {
      this.projects.note(namedIn, `names ${path}, which does not exist, so it was passed over`);
    }
    return undefined;
  }
}
