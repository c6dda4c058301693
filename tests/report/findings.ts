import { plainFinding } from "../../src/check/findings/build.ts";
import type { Finding } from "../../src/model/finding.ts";
import { formatReport } from "../../src/report/formats.ts";
import type { Format } from "../../src/workspace/workspace.ts";

/** Text that would break out of a terminal, HTML, XML or a workflow command. */
export const HOSTILE = `</script><img src=x onerror="document.title='owned'"><!-- ]]> &amp; %0A\n::error::x \x1b[2J\u202e\0`;

/** A use of `lib.old` in "lib.old(1)" on the second line of app.py. */
export function finding(fields: Partial<Finding> = {}): Finding {
  const place = { path: "app.py", line: 2, column: 5, endLine: fields.line ?? 2, endColumn: 8 };
  return {
    ...plainFinding(place, "deprecated", "It is going."),
    symbol: "lib.old",
    package: "lib",
    origin: "decorator",
    ...fields,
  };
}

export function reportOf(findings: Finding[]) {
  return { version: 1 as const, pythonVersion: "3.13", files: 3, unresolvedImports: [], findings };
}

export function printed(
  format: Format,
  findings: Finding[],
  { source = "import lib\nlib.old(1)\n", colour = false, columns = 0 } = {},
) {
  const context = { cwd: "/repo/service", toolVersion: "1.2.3", colour, columns, sourceOf: () => source };
  return formatReport(format, reportOf(findings), context);
}
