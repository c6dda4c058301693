import picocolors from "picocolors";
import type { Severity } from "./severity.ts";

export type Paint = (text: string) => string;
export type Palette = Record<Severity | "strong" | "faint" | "gutter" | "advice", Paint>;

export function paletteFor(colour: boolean): Palette {
  const { bold, dim, red, yellow, cyan, blue, green } = picocolors.createColors(colour);
  return {
    error: (text) => bold(red(text)),
    warning: (text) => bold(yellow(text)),
    note: (text) => bold(cyan(text)),
    gutter: (text) => bold(blue(text)),
    strong: bold,
    faint: dim,
    advice: green,
  };
}
