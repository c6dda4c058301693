import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { Progress } from "../check/checker.ts";
import { causeOf, InputError } from "../model/errors.ts";
import { printableLines } from "../model/printable.ts";

const QUIET_FOR_MS = 1000;
const REDRAW_EVERY_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export function note(text: string): void {
  process.stderr.write(`${printableLines(text)}\n`);
}

export function wantsColour(): boolean {
  return process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}

/** To standard output when there is no file. */
export function emit(content: string | Buffer, file: string | null): void {
  if (!file) {
    process.stdout.write(content);
    return;
  }
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (error) {
    throw new InputError(`${file}: cannot be written: ${causeOf(error)}`);
  }
}

/** A line on the terminal that appears only once a run has taken a while. */
export function progressLine(): { update: Progress | undefined; clear(): void } {
  let nextDraw = Date.now() + QUIET_FOR_MS;
  let isDrawn = false;
  const update: Progress = (stage, done, total) => {
    if (Date.now() < nextDraw) return;
    nextDraw = Date.now() + REDRAW_EVERY_MS;
    isDrawn = true;
    process.stderr.write(`${CLEAR_LINE}${stage} ${done} of ${total} files`);
  };
  return {
    update: process.stderr.isTTY && process.env.TERM !== "dumb" ? update : undefined,
    clear: () => void (isDrawn && process.stderr.write(CLEAR_LINE)),
  };
}
