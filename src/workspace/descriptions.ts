import { type Description, type Model, ROLES } from "../model/description.ts";
import { InputError } from "../model/errors.ts";
import { unknownName } from "../model/unknown-name.ts";
import { isTable } from "./toml-file.ts";

const KINDS = ["decorator", "helper", "field"] as const;
const KEYS = [...KINDS, "positional", ...ROLES];
const MODEL_KINDS = ["object", "fixture", "parametrize"] as const;
const MODEL_KEYS = { object: ["like"], fixture: ["tests", "shared", "request"], parametrize: [] };
const NAME = /^[A-Za-z_]\w*$/;
const QUALIFIED = /^[A-Za-z_]\w*(?:\.[A-Za-z_]\w*)+$/;

/** Validates one `describe` table, of the settings or of the bundled data. `label` opens an error. */
export function readDescription(table: unknown, label: string): Description | Model {
  const refuse = (cause: string): never => {
    throw new InputError(`${label}: ${cause}`);
  };
  if (!isTable(table)) return refuse('expected a table, such as { decorator = "lib.retired", message = "reason" }.');
  const model = MODEL_KINDS.find((each) => each in table);
  if (model) return readModel(table, model, refuse);
  for (const key of Object.keys(table)) if (!KEYS.includes(key)) refuse(unknownName("key", key, KEYS));
  const [kind, other] = KINDS.filter((each) => each in table);
  if (!kind || other) return refuse("give either `decorator` or `helper`, or `field`.");
  const name = table[kind];
  if (typeof name !== "string" || !QUALIFIED.test(name))
    return refuse(`\`${kind}\` must be a qualified name, such as "lib.retired".`);
  const parameter = (key: string, value: unknown): string =>
    typeof value === "string" && NAME.test(value)
      ? value
      : refuse(`\`${key}\` of ${name} must name one of its parameters, and ${JSON.stringify(value)} is no name.`);
  if (kind === "field" && !("message" in table)) refuse(`${name} is a field, which needs \`message\`.`);
  const misplaced = kind === "helper" ? "parameter" : "stacklevel";
  if (misplaced in table) refuse(`${name} is a ${kind}, which has no \`${misplaced}\`.`);
  const positional = [table.positional ?? []].flat().map((each) => parameter("positional", each));
  const roles = ROLES.filter((role) => role in table).map((role) => [role, parameter(role, table[role])]);
  return { name, kind, positional, ...Object.fromEntries(roles) };
}

function readModel(table: Record<string, unknown>, kind: Model["kind"], refuse: (cause: string) => never): Model {
  const { [kind]: name, ...rest } = table;
  if (typeof name !== "string" || !QUALIFIED.test(name))
    return refuse(`\`${kind}\` must be a qualified name, such as "lib.connect".`);
  const keys: string[] = MODEL_KEYS[kind];
  const texts: Record<string, string> = {};
  for (const [key, value] of Object.entries(rest)) {
    if (!keys.includes(key)) refuse(unknownName("key", key, [kind, ...keys]));
    texts[key] = typeof value === "string" && value.trim() ? value : refuse(`\`${key}\` of ${name} must be a text.`);
  }
  if (kind !== "object") return { kind, name, ...texts };
  return {
    kind,
    name,
    like: texts.like ?? refuse(`${name} needs \`like\`, a Python expression that behaves as it does.`),
  };
}
