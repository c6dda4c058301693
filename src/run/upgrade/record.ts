/** The list of a distribution's files, `RECORD`. */

export interface Recorded {
  path: string;
  /** In URL-safe base 64, without padding. */
  sha256: string | undefined;
}

export function entriesOfRecord(text: string): Recorded[] {
  return [...text.matchAll(/^"?(.+?)"?,(?:sha256=([\w-]{43})(?=,))?[^,\n]*,[^,\n]*$/gm)].map(
    ([, path = "", sha256]) => ({
      path,
      sha256,
    }),
  );
}
