/** Public names that one version has, the next lacks, and the registry does not know of. */
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { causeOf, InputError } from "../../src/model/errors.ts";
import { isVersion } from "../../src/model/version.ts";
import type { Entry } from "../../src/registry/registry.ts";
import { isWhole, namesOf, type Observation } from "./claims.ts";
import { EXEMPT } from "./exemptions.ts";

/** The Python and C names in a Sphinx inventory, the `objects.inv` of a built documentation. */
export function documentedIn(inventory: string): string[] {
  try {
    const bytes = readFileSync(inventory);
    const body = bytes.subarray(bytes.indexOf("\n", bytes.indexOf("zlib")) + 1);
    return (
      inflateSync(body)
        .toString()
        .match(/^\S+(?= (?:py|c):)/gm) ?? []
    );
  } catch (error) {
    throw new InputError(`${inventory} cannot be read as a Sphinx inventory: ${causeOf(error)}`);
  }
}

function ownerOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf(".")));
}

/** The package and the last part: `asyncio.Task.all_tasks` stands for `asyncio.tasks.Task.all_tasks` too. */
function keyOf(name: string): string {
  return name.replace(/\..*\./, ".");
}

/** The names that count, of those that are gone. What went with its module or its class is left out. */
function lost(before: Map<string, boolean>, after: Map<string, boolean>, documented: Set<string>): string[] {
  return [...before]
    .filter(([name]) => !after.has(name) && (ownerOf(name) === "" || after.has(ownerOf(name))))
    .filter(([name, isOffered]) => documented.has(name) || (isOffered && !EXEMPT.undocumented(name)))
    .map(([name]) => name);
}

/** `stillThere` asks the later interpreter, since a module's `__getattr__` serves names that no listing shows. */
export async function vanishedBetween(
  [before, after]: [Observation, Observation],
  entries: Entry[],
  documented: Set<string>,
  stillThere: (names: string[]) => Promise<Set<string>>,
): Promise<string[]> {
  // Whether an entry has the right version is for its claims to show.
  const listed = entries.flatMap(({ fields }) =>
    isWhole(fields) && isVersion(fields.version.removed) ? namesOf(fields) : [],
  );
  const keys = new Set(listed.map(keyOf));
  const isListed = (name: string): boolean => keys.has(keyOf(name));
  const isNews = (name: string): boolean =>
    !isListed(name) && !EXEMPT.optional(name) && !(after.isPyodide && EXEMPT.notInPyodide(name));
  const surfaceOf = ({ surface }: Observation): Map<string, boolean> => new Map(Object.entries(surface));
  const python = lost(surfaceOf(before), surfaceOf(after), documented).filter(isNews);
  const served = await stillThere(python);
  const c = before.cNames && after.cNames ? lost(before.cNames, after.cNames, documented) : [];
  return [
    ...python.filter((name) => !served.has(name)),
    ...c.filter((name) => /^Py/i.test(name) && isNews(name)),
  ].sort();
}
