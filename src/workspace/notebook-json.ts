const STRING_OR_NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"|NaN|-?Infinity/g;

/**
 * A notebook's text as strict JSON, with every offset in place. Python writes `NaN` and `Infinity` into outputs, and
 * Jupyter reads them back.
 */
export function strictJson(text: string): string {
  const unmarked = text.replace(/^\uFEFF/, " ");
  if (!/[\s:,[-](?:NaN|Infinity)\s*[,\]}]/.test(text)) return unmarked;
  return unmarked.replace(STRING_OR_NON_FINITE, (token) => (token.startsWith('"') ? token : "0".padEnd(token.length)));
}
