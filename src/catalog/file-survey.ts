/** What a scan of one project file's text suggests. It only says where to look: the tree says what is there. */
import { memo } from "../model/maps.ts";
import type { Module } from "../python/index/modules.ts";
import type { Sources } from "../python/index/sources.ts";
import type { Suspect } from "../warnings/candidates/site-keys.ts";
import { suspectsIn } from "./signs.ts";

const IMPORT = /^[ \t]*(?:from ([\w.]+) import (\([^)]*|.*)|import (.*))/gm;
/** `np = pytest.importorskip("numpy")`, whatever the function is called. A search for the sign is the quickest. */
const LOADED_MODULE = / = (?<=\b(\w+) = )[\w.]+\(\s*["']([A-Za-z_][\w.]*)["']/g;
export const MEMBER = /\.\s*(?!\d)([\w\x80-\uffff]+)/g;

interface SpelledImport {
  name: string;
  /** The text after `from name import`, which may name submodules. */
  members?: string;
}

/** Plain data, which holds for as long as the file and the folders of the project are unchanged. */
export interface FileSurvey {
  /** The names of the modules that it imports. */
  imports: string[];
  /** The modules that a call may load by their names, each with the variable that gets it. */
  loads: { name: string; variable: string }[];
  /** The modules that all of those lead to. */
  modules: [name: string, source: string | null][];
  /** The names after dots, with a space between them. */
  members: string;
  suspects: Suspect[];
  /** Whether it may issue a warning that blames a caller. */
  setsStackLevel: boolean;
}

export class Surveys {
  readonly known = new Map<string, FileSurvey>();

  constructor(private readonly sources: Sources) {}

  /** Takes over those of an earlier run. */
  restore(surveys: Iterable<[string, FileSurvey]>): void {
    for (const [path, survey] of surveys) this.known.set(path, survey);
  }

  of(path: string): FileSurvey {
    return memo(this.known, path, () => survey(this.sources, path));
  }
}

function survey(sources: Sources, path: string): FileSurvey {
  const text = sources.untrackedText(path);
  const imports = importsSpelledIn(text);
  const loads = Array.from(text.matchAll(LOADED_MODULE), ([, variable = "", name = ""]) => ({ name, variable }));
  return {
    imports: [...new Set(imports.map(({ name }) => name))].filter((name) => !name.startsWith(".")),
    loads,
    modules: [...new Set(modulesNamed(sources, path, [...imports, ...loads]))].map(({ name, source }) => [
      name,
      source,
    ]),
    members: [...new Set([...new Set(text.match(MEMBER))].map((each) => each.slice(1).trimStart()))].join(" "),
    suspects: suspectsIn(path, text),
    setsStackLevel: text.includes("stacklevel"),
  };
}

function modulesNamed({ modules }: Sources, path: string, imports: SpelledImport[]): Module[] {
  const importer = modules.ofFile(path);
  return imports.flatMap(({ name, members = "" }) => {
    const module = modules.resolve(name, importer);
    const words = module?.folders.length ? (members.match(/\w+/g) ?? []) : [];
    return module ? [module, ...words.flatMap((word) => modules.child(module, word) ?? [])] : [];
  });
}

function importsSpelledIn(text: string): SpelledImport[] {
  return [...text.matchAll(IMPORT)].flatMap(([, name, members = "", list = ""]) =>
    name ? [{ name, members }] : (list.match(/(?<=^|, ?)[\w.]+/g) ?? []).map((each) => ({ name: each, members })),
  );
}
