/**
 * Finds the nodes of a file that could hold a finding, so that the evaluator, which costs far more, sees only those.
 * It may rule a node out only on proof: what it does not model is a candidate.
 */

import type { Catalog } from "../../catalog/catalog.ts";
import { TypeBounds } from "../../python/flow/bounds/type-bounds.ts";
import type { Body } from "../../python/syntax/body-reads.ts";
import { doctestOf, hasExamples } from "../../python/syntax/doctests.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Settings } from "../../workspace/workspace.ts";
import type { FileInference } from "../lookup/inferred.ts";
import type { UseKind } from "../use-kind.ts";
import { childrenWithUses, kindsTriggeredBy } from "../uses/all.ts";
import { DeprecationsInReach } from "./in-reach.ts";
import { Lookups } from "./lookups.ts";
import { Candidates } from "./plan.ts";
import { quotedTypeIn } from "./quoted-types.ts";
import { WideValues } from "./wide-values.ts";

export class Prefilter {
  readonly bounds: TypeBounds;
  private readonly inReach: DeprecationsInReach;
  readonly wide: WideValues;

  constructor(
    private readonly catalog: Catalog,
    private readonly settings: Settings,
  ) {
    this.bounds = new TypeBounds(catalog.namespaces);
    this.inReach = new DeprecationsInReach(catalog);
    this.wide = new WideValues(this.bounds, this.inReach);
  }

  /** This parses the whole file, one function at a time, unless it is to look at some `bodies` alone. */
  candidatesIn(path: string, inference: FileInference, bodies?: readonly Body[]): Candidates {
    const { bounds, catalog } = this;
    const file = catalog.sources.file(path);
    const lookups = new Lookups(catalog, this.settings, path, bounds, this.inReach, inference, this.wide);
    const candidates = new Candidates();
    const mayApply = (kind: UseKind, node: ParseNode): boolean => kind.mayApply?.(lookups, node) ?? true;
    const holdsCandidate = (node: ParseNode): boolean => {
      const quoted = quotedTypeIn(bounds, node);
      return (
        kindsTriggeredBy(node).some((kind) => mayApply(kind, node)) ||
        (quoted ? [quoted] : childrenWithUses(node)).some(holdsCandidate)
      );
    };
    const visit = (node: ParseNode, isInFunction: boolean): void => {
      if (node.nodeType === Kind.Function && !isInFunction) {
        file.borrowBody(node, () => visit(node, true));
        bounds.forget(node);
        return;
      }
      for (const kind of kindsTriggeredBy(node)) if (mayApply(kind, node)) candidates.add(kind, node);
      const quoted = quotedTypeIn(bounds, node);
      if (quoted && holdsCandidate(quoted)) candidates.addString(node);
      const doctest = hasExamples(node) ? doctestOf(node)?.node : undefined;
      if (doctest) visit(doctest, isInFunction);
      for (const child of childrenWithUses(node)) visit(child, isInFunction);
    };
    if (!bodies) visit(file.tree, false);
    for (const { node } of bodies ?? []) file.borrowBody(node, () => visit(node.d.suite, true));
    return candidates;
  }
}
