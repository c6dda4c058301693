/** The registry's own format, once it is parsed. */
import type { Domain } from "../model/deprecation.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isVersion } from "../model/version.ts";
import { checkSense } from "./check-sense.ts";
import { checkShape, type Reporter } from "./check-shape.ts";
import { type Document, isTable, type Path, type Table } from "./documents.ts";
import type { Faults } from "./faults.ts";
import { DOMAINS, ENTRY, PROJECT, SCHEMA_VERSION } from "./fields.ts";
import { type Contents, type Entry, idOf } from "./registry.ts";

export function readEntries(root: Table, lineOf: Document["lineOf"], faults: Faults): Contents {
  const at = (...prefix: Path): Reporter => ({
    error: (path, message) => faults.error(lineOf([...prefix, ...path]), message),
    warn: (path, message) => faults.warn(lineOf([...prefix, ...path]), message),
  });
  checkHeading(root, at());
  const project = checkShape(PROJECT, root.project ?? {}, at("project"));
  if (project?.version && !isVersion(project.version)) {
    at("project").error(["version"], `the project's version "${project.version}" is not one. Write it as "2.1".`);
  }
  if (project?.preview && !project.version) {
    at("project").error(["preview"], "`preview` needs the `version` to check against. Add it.");
  }
  const entries: Entry[] = [];
  const ids: { id: string; line: number; isWritten: boolean }[] = [];
  for (const domain of Object.keys(DOMAINS) as Domain[]) {
    const tables = root[domain] ?? [];
    if (!Array.isArray(tables) || !tables.every(isTable)) {
      at().error(
        [domain],
        `\`${domain}\` must be a list of entries. Begin each with [[${domain}]], in double brackets.`,
      );
      continue;
    }
    for (const [index, table] of tables.entries()) {
      const fields = checkShape(ENTRY, table, at(domain, index));
      checkSense(domain, table, at(domain, index));
      const line = lineOf([domain, index]);
      if (fields) entries.push({ domain, id: idOf(domain, fields), fields, line });
      const id = fields ? idOf(domain, fields) : table.id;
      if (typeof id === "string") ids.push({ id, line, isWritten: table.id !== undefined });
    }
  }
  entries.sort((a, b) => a.line - b.line);
  checkIds(
    ids.sort((a, b) => a.line - b.line),
    faults,
  );
  const { name = null, version = null, preview } = project ?? {};
  return { project: { name, version, ...(preview && { preview }) }, entries };
}

/** The errors and warnings of one entry that is in no file. */
export function faultsOfEntry(domain: Domain, table: Table): string[] {
  const messages: string[] = [];
  const add = (_: Path, message: string): void => void messages.push(message);
  checkShape(ENTRY, table, { error: add, warn: add });
  checkSense(domain, table, { error: add, warn: add });
  return messages;
}

function checkHeading(root: Table, report: Reporter): void {
  const known = ["_schema_version", "project", ...Object.keys(DOMAINS)];
  for (const key of Object.keys(root).filter((each) => !known.includes(each))) {
    // Entries under a misspelled domain would be lost, which a warning is too easy to miss for.
    const isMisspelled = known.includes(key.toLowerCase()) || key === "python";
    report[isMisspelled ? "error" : "warn"]([key], unknownName("key", key, known));
  }
  const version = root._schema_version;
  const mend = `Write _schema_version = "${SCHEMA_VERSION}" at the top.`;
  if (version === undefined) report.error([], `\`_schema_version\` is missing. ${mend}`);
  else if (typeof version !== "string") report.error(["_schema_version"], `\`_schema_version\` must be text. ${mend}`);
  else if (!/^0\.\d+/.test(version)) {
    report.error(["_schema_version"], `the format ${version} is not one that this Sundown reads. Upgrade Sundown.`);
  } else if (version !== SCHEMA_VERSION) {
    report.warn(
      ["_schema_version"],
      `the format ${version} is newer than ${SCHEMA_VERSION}. Unknown fields are skipped.`,
    );
  }
}

function checkIds(ids: { id: string; line: number; isWritten: boolean }[], faults: Faults): void {
  const lines = new Map<string, number>();
  for (const { id, line, isWritten } of ids) {
    const first = lines.get(id);
    const mend = isWritten ? "Rename one" : "Join the two, or give one an `id` of its own";
    if (first === undefined) lines.set(id, line);
    else faults.error(line, `duplicate id "${id}": the entry on line ${first} has it too. ${mend}.`);
  }
}
