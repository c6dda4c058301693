/** What a test replaces by its name: `mock.patch("ssl.wrap_socket")`, `monkeypatch.setattr(inspect, "getargspec", f)`. */
import { concernsCall } from "../../model/condition.ts";
import type { Bound } from "../../python/flow/bounds/values.ts";
import type { Referent } from "../../python/index/referent.ts";
import { Kind, type ParseNode } from "../../python/syntax/nodes.ts";
import { globalValues } from "../../python/types/values.ts";
import { type Context, type Subject, spanOf } from "../context.ts";
import { judge } from "../judge.ts";
import { patchTargetOf } from "../lookup/patchers.ts";
import { attributeSubject, memberSubjects, plainSubject } from "../lookup/subjects.ts";
import type { Lookups } from "../prefilter/lookups.ts";
import { useKind } from "../use-kind.ts";

export const PATCH_TARGET = useKind({
  on: [Kind.Call],
  mayApply(lookups, call) {
    const { bounds, catalog } = lookups;
    const target = patchTargetOf(catalog.namespaces, call);
    if (!target) return false;
    const { node, name, owner } = target;
    if (owner) {
      const members = bounds.referentsOf(owner).flatMap((each) => catalog.namespaces.attribute(each, name) ?? []);
      return members.some((each) => isDeprecated(lookups, each)) || mayHave(lookups, bounds.of(owner), name, node);
    }
    const { referent, rest } = catalog.namespaces.qualified(name, lookups.module);
    const [member, ...deeper] = rest;
    if (member === undefined) return isDeprecated(lookups, referent);
    return deeper.length === 0 && mayHave(lookups, bounds.ofReferent(referent), member, node);
  },
  find(context, call) {
    const target = patchTargetOf(context.catalog.namespaces, call);
    if (!target) return;
    const { node, name, owner } = target;
    for (const subject of owner ? memberSubjects(context, owner, name) : subjectsAtPath(context, name)) {
      const deprecations = subject.deprecations.filter(({ when }) => !concernsCall(when));
      judge(context, { ...subject, deprecations }, { node, span: spanOf(node), access: "get" });
    }
  },
});

function isDeprecated({ inReach }: Lookups, referent: Referent): boolean {
  return inReach.ofReferent(referent).some(({ when }) => !concernsCall(when));
}

function mayHave(lookups: Lookups, owner: Bound, name: string, node: ParseNode): boolean {
  const { namespaces } = lookups.catalog;
  const members = owner.flatMap((each) => (each.kind === "module" && namespaces.attribute(each.referent, name)) || []);
  return members.some((each) => isDeprecated(lookups, each)) || lookups.member(owner, name, node);
}

/** A name in a module, or a member of a class or an object that is. */
function subjectsAtPath(context: Context, path: string): Subject[] {
  const { catalog, program } = context;
  const { referent, rest } = catalog.namespaces.qualified(path, context.file.module);
  const [member, ...deeper] = rest;
  if (member === undefined) {
    const own = catalog.ofReferent(referent);
    const moduleName = referent.module?.name ?? referent.absent;
    const ofModule = moduleName ? catalog.ofModule(moduleName, referent.module) : catalog.ofHomeModule(referent);
    return [plainSubject(own.length > 0 ? own : ofModule, referent)];
  }
  const [definition] = deeper.length === 0 ? referent.definitions : [];
  const owners = definition ? globalValues(program, definition.file, definition.name) : [];
  return owners.flatMap((owner) => (owner.kind === "object" && attributeSubject(context, owner, member)) || []);
}
