/** Recognises calls of the functions that data/patchers.toml describes. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { lastPart } from "../../model/deprecation.ts";
import { expressionBehind } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { argumentOf, keywordOf, literalMeets } from "../../python/syntax/literals.ts";
import { type CallNode, type ExpressionNode, lastNameOf, type ParseNode, stringOf } from "../../python/syntax/nodes.ts";
import { PACKAGE_ROOT } from "../../workspace/assets.ts";
import { spellingsOf } from "./spellings.ts";

interface Patcher {
  names: string[];
  path?: string;
  owner?: string;
  attribute?: string;
  creates?: { keyword: string; value: boolean };
}

export interface PatchTarget {
  /** The argument that has the name. */
  node: ParseNode;
  /** Of an attribute of `owner`. Without an owner it is qualified. */
  name: string;
  owner?: ExpressionNode;
}

const DOTTED = /^\w+(?:[.:]\w+)+$/;

let table: { byName: Map<string, Patcher>; lastNames: Set<string> } | undefined;

function patchers(): NonNullable<typeof table> {
  if (table) return table;
  const text = readFileSync(join(PACKAGE_ROOT, "data", "patchers.toml"), "utf8");
  const { patcher: all } = parse(text) as unknown as { patcher: Patcher[] };
  const byName = new Map(all.flatMap((each) => each.names.map((name) => [name, each])));
  table = { byName, lastNames: new Set([...byName.keys()].map(lastPart)) };
  return table;
}

/** What a call names in a string and needs to exist. */
export function patchTargetOf(namespaces: Namespaces, call: CallNode): PatchTarget | undefined {
  const { byName, lastNames } = patchers();
  const { leftExpr, args } = call.d;
  const mayBePatcher = lastNames.has(lastNameOf(leftExpr)) || DOTTED.test(stringOf(args[0]?.d.valueExpr) ?? "");
  const [patcher] = mayBePatcher ? spellingsOf(namespaces, leftExpr).flatMap((each) => byName.get(each) ?? []) : [];
  if (!patcher || mayCreate(call, patcher)) return undefined;
  const textOf = (node: ParseNode | undefined): string =>
    (node && stringOf(expressionBehind(namespaces.sources, node))) ?? "";
  const path = patcher.path ? argumentOf(call, 0, patcher.path) : undefined;
  if (path && textOf(path)) return { node: path, name: textOf(path).replace(":", ".") };
  const owner = patcher.owner ? (argumentOf(call, 0, patcher.owner) as ExpressionNode | undefined) : undefined;
  const node = patcher.attribute ? argumentOf(call, 1, patcher.attribute) : undefined;
  return owner && node && textOf(node) ? { node, name: textOf(node), owner } : undefined;
}

function mayCreate(call: CallNode, { creates }: Patcher): boolean {
  const given = creates && keywordOf(call, creates.keyword);
  return given !== undefined && literalMeets(given, { kind: "truthy" }) !== !creates?.value;
}
