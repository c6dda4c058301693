import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Report } from "../../model/finding.ts";
import { printableJson } from "../../model/printable.ts";
import { REPORT_PAGE } from "../../workspace/assets.ts";
import type { ReportContext } from "../context.ts";
import { pageDataOf } from "./gather.ts";

/** One page that needs nothing else. Its policy lets only its own script and style run, and nothing be fetched. */
export function format(report: Report, context: ReportContext): string {
  const script = readFileSync(join(REPORT_PAGE, "main.js"), "utf8");
  const style = readFileSync(join(REPORT_PAGE, "style.css"), "utf8");
  // With no `<` in it, no text can end the element that holds it.
  const data = printableJson(pageDataOf(report, context)).replaceAll("<", "\\u003c");
  const policy = `default-src 'none'; base-uri 'none'; script-src '${hashOf(script)}'; style-src '${hashOf(style)}'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sundown report</title>
<style>${style}</style>
</head>
<body>
<p id="fallback">This report needs JavaScript. Where a site blocks it, download the file and open that.</p>
<script type="application/json" id="data">${data}</script>
<script>${script}</script>
</body>
</html>
`;
}

function hashOf(text: string): string {
  return `sha256-${createHash("sha256").update(text).digest("base64")}`;
}
