import { EVERYTHING, type Interest, type Questions } from "./interest.ts";

/** What to look at in one file. */
export interface Plan {
  /** Whether some line between two offsets could hold a finding. */
  touches(start: number, end: number): boolean;
  /** For the line around an offset. `undefined` when it can hold no finding. */
  interestAt(offset: number): Interest | undefined;
}

export const EXHAUSTIVE_PLAN: Plan = { touches: () => true, interestAt: () => EVERYTHING };

export function planOf(found: Questions[]): Plan {
  const lines: Questions[] = [];
  for (const line of found.toSorted((a, b) => a.start - b.start)) {
    const last = lines.at(-1);
    // A header and a body on its line are looked at apart.
    if (last?.start === line.start) last.absorb(line);
    else lines.push(line);
  }
  const firstEndingAfter = (offset: number): Questions | undefined => {
    let [low, high] = [0, lines.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((lines[middle] as Questions).end <= offset) low = middle + 1;
      else high = middle;
    }
    return lines[low];
  };
  return {
    touches: (start, end) => (firstEndingAfter(start)?.start ?? end) < end,
    interestAt(offset) {
      const line = firstEndingAfter(offset);
      return line && line.start <= offset ? line : undefined;
    },
  };
}
