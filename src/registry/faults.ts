import { InputError } from "../model/errors.ts";

/** Gathers all that is wrong with one file, so that it can be mended in one go. */
export class Faults {
  private readonly found: { line: number; text: string; isFatal: boolean }[] = [];

  constructor(readonly path: string) {}

  error(line: number, message: string): void {
    this.found.push({ line, text: `${this.path}:${line}: ${message}`, isFatal: true });
  }

  warn(line: number, message: string): void {
    this.found.push({ line, text: `${this.path}:${line}: warning: ${message}`, isFatal: false });
  }

  /** Throws if there is an error, and otherwise gives the warnings. */
  settle(): string[] {
    const texts = [...new Set(this.found.toSorted((a, b) => a.line - b.line).map(({ text }) => text))];
    const count = new Set(this.found.filter(({ isFatal }) => isFatal).map(({ text }) => text)).size;
    if (count === 0) return texts;
    throw new InputError([`${this.path} has ${count} ${count === 1 ? "fault" : "faults"}:`, ...texts].join("\n"));
  }
}
