/** What the page is given. All text is printable and none is markup: the page only ever sets it as text. */

export type Stage = "breaks" | "broken" | "warns" | "scheduled" | "unscheduled" | "discouraged" | "other";

export interface PageData {
  project: string;
  pythonVersion: string;
  files: number;
  toolVersion: string;
  unresolvedImports: string[];
  /** One sentence for each package that `--upgrade` replaces. */
  upgrades: string[];
  /** The most urgent first. */
  apis: Api[];
}

export interface Api {
  name: string;
  rule: string;
  stage: Stage;
  package: string;
  /** When it stops working, as the chart labels it: "Broken now", "3.15", "No date". */
  deadline: string;
  /** `null` when the message gives it. */
  timetable: string | null;
  /** The different things that its findings say. */
  messages: string[];
  replacements: string[];
  url: string | null;
  uses: Use[];
}

export interface Use {
  path: string;
  /** What follows the path: ":12:5", or ":cell 2:12:5". */
  position: string;
  /** An index into its API's `messages`. */
  message: number;
  isPossible: boolean;
  /** Why it is not counted. */
  suppressed: string | null;
  code: CodeLine[];
  fix: FixPreview | null;
}

/** `marked` is `null` on a line that is only there for context. */
export type CodeLine = [number: number, before: string, marked: string | null, after: string];

export interface FixPreview {
  title: string;
  safe: boolean;
  diff: DiffLine[];
}

export type DiffLine = [sign: "-" | "+", text: string];
