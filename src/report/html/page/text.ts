import { type Child, element } from "./dom.ts";

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A library's words, with what it put between backticks as code. */
export function withCodeSpans(text: string): Child[] {
  return text.split(/`+([^`]+)`+/).map((part, index) => (index % 2 ? element("code", "", part) : part));
}
