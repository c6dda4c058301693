import { readFileSync } from "node:fs";
import { join } from "node:path";
import picomatch from "picomatch";
import { parse } from "smol-toml";
import * as z from "zod";

const GLOBS = z.array(z.string()).transform((globs) => {
  const matches = picomatch(globs.flatMap((glob) => [glob, `${glob}.*`]));
  return (name: string): boolean => matches(name);
});

/** What `exemptions.toml` lists, each as a test of a qualified name. A glob covers a name's members too. */
export const EXEMPT = z
  .strictObject({ optional: GLOBS, notInPyodide: GLOBS, needsMore: GLOBS, undocumented: GLOBS })
  .parse(parse(readFileSync(join(import.meta.dirname, "exemptions.toml"), "utf8")));
