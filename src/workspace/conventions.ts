import type { Convention } from "../model/convention.ts";
import { InputError } from "../model/errors.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isTable } from "./toml-file.ts";

const FORMS = {
  name: { pattern: /^[A-Za-z_]\w*$/, what: "a name" },
  dotted: { pattern: /^[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)*$/, what: 'a qualified name, such as "lib.hooks"' },
  qualified: { pattern: /^[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)+$/, what: 'a qualified name, such as "lib.load"' },
  file: { pattern: /^[^/\\]+\.py$/, what: 'the name of a file, such as "__init__.py"' },
};

/** The keys of each kind and their forms. A kind needs one key out of each list in `needs`. */
const KINDS: Record<Convention["kind"], { keys: Record<string, keyof typeof FORMS>; needs: string[][] }> = {
  settings: {
    keys: { settings: "qualified", setter: "qualified", environment: "name", marker: "name", calls: "qualified" },
    needs: [["setter"], ["environment", "marker", "calls"]],
  },
  variable: { keys: { variable: "name", reader: "qualified", file: "file" }, needs: [["reader"]] },
  hooks: { keys: { hooks: "dotted", prefix: "name", marker: "qualified" }, needs: [["prefix", "marker"]] },
};

/** Validates one `convention` table, of the settings or of the bundled data. `label` opens an error. */
export function readConvention(table: unknown, label: string): Convention {
  const refuse = (cause: string): never => {
    throw new InputError(`${label}: ${cause}`);
  };
  if (!isTable(table)) return refuse('expected a table, such as { hooks = "lib.hookspecs", prefix = "lib_" }.');
  const [kind, other] = (Object.keys(KINDS) as Convention["kind"][]).filter((each) => each in table);
  if (!kind || other) return refuse("give exactly one of `settings`, `variable` and `hooks`.");
  const { keys, needs } = KINDS[kind];
  for (const [key, value] of Object.entries(table)) {
    const form = Object.hasOwn(keys, key) ? keys[key] : undefined;
    const { pattern, what } = form ? FORMS[form] : refuse(unknownName("key", key, Object.keys(keys)));
    for (const each of key === "calls" ? [value].flat() : [value])
      if (typeof each !== "string" || !pattern.test(each))
        refuse(`\`${key}\` must be ${what}, not ${JSON.stringify(each)}.`);
  }
  const { [kind]: name, ...rest } = table;
  const missing = needs.find((choices) => !choices.some((key) => key in table));
  if (missing) refuse(`${name} needs ${missing.map((key) => `\`${key}\``).join(" or ")}.`);
  return { ...rest, kind, name, ...(kind === "settings" && { calls: [rest.calls ?? []].flat() }) } as Convention;
}
