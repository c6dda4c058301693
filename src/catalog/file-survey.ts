/** What a scan of one project file's text suggests. It only says where to look: the tree says what is there. */
import { memo } from "../model/maps.ts";
import type { Sources } from "../python/index/sources.ts";
import type { Suspect } from "../warnings/candidates/site-keys.ts";
import type { Source } from "../workspace/files.ts";
import { suspectsIn } from "./signs.ts";

const IMPORT = /^[ \t]*(?:from ([\w.]+) import (\([^)]*|.*)|import (.*))/gm;
/** `np = pytest.importorskip("numpy")`, whatever the function is called. A search for the sign is the quickest. */
const LOADED_MODULE = / = (?<=\b(\w+) = )[\w.]+\(\s*["']([A-Za-z_][\w.]*)["']/g;
export const MEMBER = /\.\s*(?!\d)([\w\x80-\uffff]+)/g;

export interface SpelledImport {
  name: string;
  /** The text after `from name import`, which may name submodules. */
  members?: string;
}

export interface FileSurvey {
  imports: SpelledImport[];
  /** The modules that a call may load by their names, each with the variable that gets it. */
  loads: { name: string; variable: string }[];
  /** Each with its dot. */
  members: string[];
  suspects: Suspect[];
  /** Whether it may issue a warning that blames a caller. */
  setsStackLevel: boolean;
}

const surveys = new WeakMap<Source, FileSurvey>();

export function surveyOf(sources: Sources, path: string): FileSurvey {
  return memo(surveys, sources.modules.files.source(path), () => scan(path, sources.untrackedText(path)));
}

function scan(path: string, text: string): FileSurvey {
  return {
    imports: importsSpelledIn(text),
    loads: Array.from(text.matchAll(LOADED_MODULE), ([, variable = "", name = ""]) => ({ name, variable })),
    members: [...new Set(text.match(MEMBER))],
    suspects: suspectsIn(path, text),
    setsStackLevel: text.includes("stacklevel"),
  };
}

function importsSpelledIn(text: string): SpelledImport[] {
  return [...text.matchAll(IMPORT)].flatMap(([, name, members = "", list = ""]) =>
    name ? [{ name, members }] : (list.match(/(?<=^|, ?)[\w.]+/g) ?? []).map((each) => ({ name: each, members })),
  );
}
