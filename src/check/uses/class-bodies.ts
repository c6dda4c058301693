/**
 * What a library's metaclass or `__init_subclass__` warns about in the body of the user's class:
 *
 *     class Order(pydantic.BaseModel):
 *         class Config: ...
 */
import { Kind } from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { plainSubject } from "../lookup/subjects.ts";
import { useKind } from "../use-kind.ts";

export const CLASS_BODY = useKind({
  on: [Kind.Class],
  mayApply: ({ catalog }, node) => catalog.inClassBody(node).length > 0,
  find(context, node) {
    const { catalog, file } = context;
    // The evaluator has a tree of its own, with the same offsets.
    const cls = catalog.sources.file(file.path).nodeAt(node.d.name.start).parent;
    for (const { node: written, deprecation } of cls?.nodeType === Kind.Class ? catalog.inClassBody(cls) : []) {
      const site = { node: sourceFileOf(node).nodeAt(written.start), span: spanOf(written), access: "set" as const };
      judge(context, { ...plainSubject([deprecation]), onInstance: false }, site);
    }
  },
});
