import type { Domain, Target } from "../../model/deprecation.ts";

/** A `deprecated` or `deprecated-removed` directive, taken apart. */
export interface Directive {
  deprecated: string;
  /** `null` for `.. deprecated::`, which has no such argument. */
  removed: string | null;
  /** By name. A flag has an empty value. */
  options: Record<string, string>;
  /** Its own reStructuredText. */
  content: string;
  /** The object in whose description it stands, or else the current module. Stacked signatures give several. */
  owners: Target[];
}

/** The kind of an object that is known to exist, such as `method`. */
export type KindLookup = (domain: Domain, qualified: string) => string | undefined;
