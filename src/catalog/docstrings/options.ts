/** Takes a `deprecated` or `deprecated-removed` directive apart into its versions, its options and its content. */
import type { Directive } from "../../registry/directives/directive.ts";
import { endOfBlock } from "./notices.ts";
import type { Line } from "./sections.ts";

const DIRECTIVE = /^\.\. +([\w-]+)::\s*(.*)$/;
const OPTION = /^:([\w-]+):(?:\s+|$)/;

/** The directive that starts on this line, if it has options. They run from the first one to the first empty line. */
export function optionsAt(lines: Line[], index: number): Omit<Directive, "owners"> | undefined {
  const [, name = "", first = ""] = DIRECTIVE.exec(lines[index]?.text ?? "") ?? [];
  const block = lines.slice(index + 1, endOfBlock(lines, index));
  const margin = Math.min(...block.filter(({ text }) => text).map(({ indent }) => indent));
  const texts = block.map(({ indent, text }) => (text ? " ".repeat(indent - margin) + text : ""));
  const head = texts.slice(0, texts.includes("") ? texts.indexOf("") : undefined);
  const start = head.findIndex((text) => OPTION.test(text));
  if (start < 0) return undefined;
  const options = head
    .slice(start)
    .join("\n")
    .split(/\n(?=:[\w-]+:(?:\s|$))/)
    .map((text) => [OPTION.exec(text)?.[1], text.replace(OPTION, "").replace(/\n +/g, "\n")]);
  const content = texts.slice(head.length).join("\n").replace(/^\n+/, "");
  const argument = [first, ...head.slice(0, start)].join("\n");
  return { ...argumentsOf(name, argument, content), options: Object.fromEntries(options) };
}

/** The versions in a directive's argument. Any words after them are the start of its content. */
export function argumentsOf(
  name: string,
  argument: string,
  content: string,
): Pick<Directive, "deprecated" | "removed" | "content"> {
  const hasRemoval = name === "deprecated-removed";
  const [, deprecated = "", removed = "", words] =
    (hasRemoval ? /^(\S*)\s*(\S*)\s*(.*)/s : /^(\S*)()\s*(.*)/s).exec(argument.trim()) ?? [];
  return { deprecated, removed: hasRemoval ? removed : null, content: [words, content].filter(Boolean).join("\n\n") };
}
