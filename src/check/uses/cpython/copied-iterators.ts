/** Copying or pickling an iterator of `itertools`: `copy.copy(itertools.count())`. */
import { Kind } from "../../../python/syntax/nodes.ts";
import { isInstance, mayBeInstance, reportOccurrence } from "../../lookup/behaviours.ts";
import { isCallOf } from "../../lookup/subjects.ts";
import { useKind } from "../../use-kind.ts";

const COPIERS = ["copy.copy", "copy.deepcopy", "pickle.dump", "pickle.dumps"];
/** Those that are newer never could be copied. */
const ITERATORS =
  `accumulate chain combinations combinations_with_replacement compress count cycle dropwhile filterfalse
  groupby islice permutations product repeat starmap takewhile zip_longest`
    .split(/\s+/)
    .map((name) => `itertools.${name}`);

export const COPIED_ITERATOR = useKind({
  on: [Kind.Call],
  mayApply: (lookups, { d: { leftExpr, args } }) =>
    args[0] !== undefined &&
    lookups.refersTo(leftExpr, (name) => COPIERS.includes(name)) &&
    mayBeInstance(lookups, args[0].d.valueExpr, ITERATORS),
  find(context, node) {
    const copied = node.d.args[0]?.d.valueExpr;
    if (copied && isCallOf(context, node, ...COPIERS) && isInstance(context, copied, ITERATORS))
      reportOccurrence(context, { id: "itertools-pickling", node: copied });
  },
});
