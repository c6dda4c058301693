/** reStructuredText's inline markup as a terminal shows it: roles become names in backquotes, links their titles. */
export function plainText(markup: string): string {
  return markup
    .replace(/`([^`<]+?) ?<[^`>]+>`_{1,2}/g, "$1")
    .replace(/(?::[\w+-]+)+:`([^`]+)`/g, (_, content: string) => `\`${shownBy(content)}\``)
    .replace(/``(.+?)``/g, "`$1`")
    .replace(/`~([\w.]+)`/g, "`$1`")
    .replace(/\*\*(\w[^*]*)\*\*/g, "$1")
    .replace(/\\+(?=[*_])/g, "");
}

function shownBy(content: string): string {
  return content.replace(/(?<=.) ?<[^<>]+>$/, "").replace(/^[~!.]+/, "");
}
