import type * as Sarif from "sarif";
import {
  type Finding,
  type Fix,
  type Range,
  type Report,
  RULES,
  type Rule,
  type Suppression,
} from "../model/finding.ts";
import { printableJson } from "../model/printable.ts";
import type { ReportContext } from "./context.ts";
import { fingerprinter } from "./fingerprints.ts";
import { repositoryPaths } from "./repository-path.ts";
import { RULE_SEVERITIES, severityOf } from "./severity.ts";
import { sourceLinesOf } from "./source-lines.ts";
import { linkOf, prose, qualifiedDescriptionOf, SUPPRESSION_MEANINGS } from "./wording.ts";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const ROOT = "%SRCROOT%";
const RULE_NAMES = Object.keys(RULES) as Rule[];
const EXTERNAL_SUPPRESSIONS: Suppression[] = ["config", "baseline"];

const HELP: Record<Rule, string> = {
  deprecated: "Move to the replacement before the version that removes it. `sundown check --fix` can often do so.",
  removed: "This code fails when it runs. Move to the replacement, or guard the use if older versions need it.",
  unchecked: "Mend what the message names, or exclude the file. Until then, uses in it may go unreported.",
  "soft-deprecated": "It keeps working. Prefer the replacement in new code.",
  "private-name": "Inside a class, Python rewrites `__name` as `_Class__name`. Use a name that is not rewritten.",
  "unused-ignore": "Delete the comment.",
};

/** SARIF 2.1.0, with all that GitHub's code scanning requires. */
export function format(report: Report, context: ReportContext): string {
  const pathOf = repositoryPaths(context.cwd, process.env.GITHUB_WORKSPACE);
  const fingerprintOf = fingerprinter(sourceLinesOf(context), pathOf);
  const run: Sarif.Run = {
    tool: { driver: { name: "Sundown", version: context.toolVersion, rules: RULE_NAMES.map(ruleOf) } },
    // Without its `uri`, so that one commit gives the same report on any machine.
    originalUriBaseIds: { [ROOT]: { description: { text: "The root of the repository." } } },
    columnKind: "unicodeCodePoints",
    newlineSequences: ["\r\n", "\n", "\r"],
    results: report.findings.map((finding) =>
      resultOf({ ...finding, path: pathOf(finding.path) }, fingerprintOf(finding)),
    ),
    properties: {
      pythonVersion: report.pythonVersion,
      files: report.files,
      unresolvedImports: report.unresolvedImports,
    },
  };
  const log: Sarif.Log = { $schema: SCHEMA, version: "2.1.0", runs: [run] };
  return `${printableJson(log, 2)}\n`;
}

function ruleOf(id: Rule): Sarif.ReportingDescriptor {
  const { meaning } = RULES[id];
  return {
    id,
    shortDescription: { text: meaning },
    fullDescription: { text: `${meaning}.` },
    help: { text: HELP[id] },
    defaultConfiguration: { level: RULE_SEVERITIES[id] },
    properties: { tags: ["maintainability"], precision: "very-high" },
  };
}

function resultOf(finding: Finding, fingerprint: string): Sarif.Result {
  const { rule, path, cell, fix, suppressed, symbol, parameter, confidence, deprecatedIn, removedIn } = finding;
  // A line of a cell is no line of the notebook's file, so an edit to it would land elsewhere.
  const isInCell = cell !== undefined;
  const region = isInCell ? { startLine: 1 } : regionOf(finding);
  return {
    ruleId: rule,
    ruleIndex: RULE_NAMES.indexOf(rule),
    level: severityOf(finding),
    message: messageOf(qualifiedDescriptionOf(finding)),
    locations: [{ physicalLocation: { artifactLocation: artifactOf(path), region } }],
    partialFingerprints: { "sundown/v1": fingerprint },
    suppressions: suppressed ? [suppressionOf(suppressed)] : [],
    fixes: fix && fix.edits.length > 0 && !isInCell ? [fixOf(fix, path)] : undefined,
    properties: {
      ...{ symbol, parameter, package: finding.package, confidence, deprecatedIn, removedIn, cell },
      replacements: finding.replacements,
      url: linkOf(finding),
    },
  };
}

/** In a message, `[text](target)` is a link and `{0}` a placeholder. */
function messageOf(text: string): Sarif.Message {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]").replace(/[{}]/g, "$&$&") };
}

function artifactOf(path: string): Sarif.ArtifactLocation {
  // A colon in the first part of a relative reference would start a scheme, so it is encoded with the rest.
  const wellFormed = Buffer.from(path).toString();
  return { uri: wellFormed.split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT };
}

function regionOf({ line, column, endLine, endColumn }: Range): Sarif.Region {
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function suppressionOf(reason: Suppression): Sarif.Suppression {
  return {
    kind: EXTERNAL_SUPPRESSIONS.includes(reason) ? "external" : "inSource",
    justification: `${reason}: ${SUPPRESSION_MEANINGS[reason]}`,
  };
}

function fixOf({ title, safe, edits }: Fix, path: string): Sarif.Fix {
  const replacements = edits.map((edit) => ({ deletedRegion: regionOf(edit), insertedContent: { text: edit.text } }));
  return {
    description: messageOf(safe ? prose(title) : `${prose(title)} (may change behaviour)`),
    artifactChanges: [{ artifactLocation: artifactOf(path), replacements }],
    properties: { safe },
  };
}
