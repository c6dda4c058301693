/** A plugin's function that implements a deprecated hook, or asks for a deprecated argument: `def pytest_collect_file(path)`. */
import type { Catalog } from "../../../catalog/catalog.ts";
import type { HooksConvention } from "../../../model/convention.ts";
import { signatureOf, takesPosition } from "../../../python/index/signatures.ts";
import { keywordOf } from "../../../python/syntax/literals.ts";
import { type FunctionNode, Kind, stringOf } from "../../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../../python/syntax/source-file.ts";
import { type Match, spanOf } from "../../context.ts";
import { spellingsOf } from "../../lookup/spellings.ts";
import { plainSubject } from "../../lookup/subjects.ts";
import { useKind } from "../../use-kind.ts";

export const HOOK_IMPLEMENTATION = useKind({
  on: [Kind.Function],
  mayApply: ({ catalog }, node) => matchesIn(catalog, node).length > 0,
  find: (context, node) => void context.matches.push(...matchesIn(context.catalog, node)),
});

function matchesIn(catalog: Catalog, node: FunctionNode): Match[] {
  const { conventions, sources } = catalog;
  return conventions.hooks.flatMap((convention) => {
    const hook = hookImplementedBy(catalog, convention, node);
    if (!hook) return [];
    // pluggy passes nothing to a parameter that has a default.
    const formals = signatureOf(node).filter((each) => takesPosition(each) && !each.isOptional);
    const places = [
      { parameter: undefined, at: node.d.name },
      ...formals.map((each) => ({ parameter: each.name, at: each.node.d.name ?? each.node })),
    ];
    const isSpecification = `${convention.name}.`.startsWith(
      `${sources.modules.ofFile(sourceFileOf(node).path).name}.`,
    );
    return (isSpecification ? [] : places).flatMap(({ parameter, at }) =>
      conventions.ofHook(convention, hook, parameter).map((deprecation): Match => {
        const span = spanOf(at);
        const site = { node, span, access: "get" as const };
        return {
          site,
          span,
          subject: plainSubject([deprecation]),
          deprecations: [deprecation],
          parameter: parameter ?? null,
          isCertain: true,
        };
      }),
    );
  });
}

/** Its own name, unless its decorator gives another as `specname`. */
function hookImplementedBy(
  { namespaces }: Catalog,
  { prefix = "", marker }: HooksConvention,
  { d }: FunctionNode,
): string | undefined {
  if (!d.name.d.value.startsWith(prefix)) return undefined;
  const decorators = d.decorators.map((each) => each.d.expr);
  const isMarked = (): boolean =>
    decorators.some((each) => spellingsOf(namespaces, each).some((name) => name === marker || name === `${marker}()`));
  if (marker && !isMarked()) return undefined;
  return decorators.map((each) => stringOf(keywordOf(each, "specname"))).find(Boolean) ?? d.name.d.value;
}
