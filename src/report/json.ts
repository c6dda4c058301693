import type { Report } from "../model/finding.ts";
import { printableJson } from "../model/printable.ts";

export function format(report: Report): string {
  return `${printableJson(report, 2)}\n`;
}
