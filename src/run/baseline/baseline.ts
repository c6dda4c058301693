import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { decodeText } from "../../model/decode-text.ts";
import type { Finding } from "../../model/finding.ts";

interface Options {
  file: string;
}

const keyOf = ({ path, rule, symbol, parameter }: Finding): string => [path, rule, symbol, parameter].join("\t");

export function updateBaseline(findings: Finding[], { file }: Options): string[] {
  writeFileSync(
    file,
    JSON.stringify(
      findings
        .filter(({ suppressed }) => !suppressed)
        .map(keyOf)
        .sort(),
      null,
      1,
    ),
  );
  return [];
}

export function applyBaseline(findings: Finding[], { file }: Options): { findings: Finding[]; notes: string[] } {
  const keys = existsSync(file) ? (JSON.parse(decodeText(readFileSync(file), file)) as string[]) : [];
  const take = (finding: Finding): boolean =>
    keys.includes(keyOf(finding)) && keys.splice(keys.indexOf(keyOf(finding)), 1).length > 0;
  return {
    findings: findings.map((each) => (!each.suppressed && take(each) ? { ...each, suppressed: "baseline" } : each)),
    notes: [],
  };
}
