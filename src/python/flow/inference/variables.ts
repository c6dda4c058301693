/** The values of variables and of a module's names, and what each kind of statement assigns. */
import type { Module } from "../../index/modules.ts";
import type { Definition, Referent } from "../../index/referent.ts";
import { type Scope, scopeOf, scopeOwnedBy } from "../../index/scopes.ts";
import { declarationOf } from "../../index/targets.ts";
import { dottedPathOf, Kind, type MemberAccessNode, type NameNode, type ParseNode } from "../../syntax/nodes.ts";
import { sourceFileOf } from "../../syntax/source-file.ts";
import { annotated, withDeclared } from "./annotations.ts";
import { callMethod } from "./attributes.ts";
import { instancesOf } from "./classes.ts";
import { iterated, unpacked } from "./containers.ts";
import { frameOfScope } from "./frames.ts";
import type { Inference } from "./inference.ts";
import { withMutations } from "./mutations.ts";
import { nativeNamed } from "./natives.ts";
import { parameter } from "./parameters.ts";
import { Reaching } from "./reaching.ts";
import { type Frame, informative, type Lazy, NOTHING, UNKNOWN, union, type Values } from "./values.ts";

export function variable(inference: Inference, node: NameNode, frame: Frame): Values {
  if (frame.supposes)
    return frame.supposes.path === node.d.value ? [frame.supposes.value] : inference.of(node, frame.supposes.base);
  const here = scopeOf(node);
  const name = here.mangled(node.d.value);
  const home = here.scopeOfName(name);
  const body = bodyAround(here);
  const isOwn = bodyAround(home) === body;
  const binders = home.bindersOf(name);
  const initial = (): Values => {
    if (!isOwn) return finalValue(inference, home, name, frame);
    const [first] = binders;
    if (first?.parent?.nodeType === Kind.Parameter) return assigned(inference, first, frame);
    // In a class or a module, a name that is not bound yet is looked up further out.
    if (body.owner.nodeType === Kind.Class) return finalValue(inference, body.enclosing.scopeOfName(name), name, frame);
    return body.parent ? NOTHING : globalValue(inference, body, name);
  };
  // Most names are those of imports and definitions, which no statement changes.
  const isFixed = binders.length < 2 && (!isOwn || !body.parent) && !binders.some(isVariableTarget);
  const targets = binders.filter(({ parent }) => parent?.nodeType !== Kind.Parameter);
  const values = isFixed ? initial() : flow(inference, frame, node.d.value, isOwn ? targets : [], initial).at(node);
  if (home.owner.nodeType === Kind.Function) return withMutations(inference, node, frame, values);
  return values.length > 0 || isOwn ? values : UNKNOWN;
}

function isVariableTarget(binder: NameNode): boolean {
  return !["import", "function", "class"].includes(declarationOf(binder).kind);
}

/** The function, class or module whose statements a scope is part of. */
function bodyAround(scope: Scope): Scope {
  return scope.parent && scope.owner.nodeType === Kind.Comprehension ? bodyAround(scope.parent) : scope;
}

function flow(inference: Inference, frame: Frame, path: string, targets: ParseNode[], initial: Lazy): Reaching {
  const assignedHere = (target: ParseNode): Values => assigned(inference, target, frame);
  return new Reaching(inference, frame, { path, targets, initial, assigned: assignedHere });
}

/** An attribute such as `self.table`, where this function may have assigned or tested it. */
export function assignedAttribute(inference: Inference, node: MemberAccessNode, frame: Frame, initial: Lazy): Values {
  const path = dottedPathOf(node)?.join(".");
  if (frame.supposes) return frame.supposes.path === path ? [frame.supposes.value] : initial();
  if (!path || (node.parent?.nodeType === Kind.Call && node.parent.d.leftExpr === node)) return initial();
  const targets = bodyAround(scopeOf(node)).attributeTargets.filter(
    (target) => target.d.member.d.value === node.d.member.d.value && dottedPathOf(target)?.join(".") === path,
  );
  return flow(inference, frame, path, targets, () => inference.once(frame, node.d.member, initial)).at(node);
}

/** What a variable holds for the code that runs later: inner functions, and other modules. */
export function finalValue(inference: Inference, scope: Scope, name: string, inner?: Frame): Values {
  if (!scope.parent) return globalValue(inference, scope, name);
  const frame = frameOfScope(inference, scope, inner);
  return inference.each(scope.bindersOf(name), (binder) => assigned(inference, binder, frame));
}

function globalValue(inference: Inference, scope: Scope, name: string): Values {
  const { namespaces, models } = inference;
  const { path } = sourceFileOf(scope.owner);
  if (name === "__name__")
    return [{ kind: "constant", constant: { kind: "str", value: moduleAt(inference, path).name } }];
  const referent = models.isModelFile(path) ? models.referentOf(name) : namespaces.global(path, name);
  const builtin = referent ? undefined : namespaces.builtin(name);
  return referent || builtin ? ofReferent(inference, (referent ?? builtin) as Referent) : UNKNOWN;
}

function moduleAt({ namespaces }: Inference, path: string): Module {
  return namespaces.sources.modules.ofFile(path);
}

export function ofReferent(inference: Inference, referent: Referent): Values {
  if (referent.module) return [{ kind: "module", module: referent.module }];
  return inference.once(referent, "value", () => {
    for (const { qualified } of referent.steps) {
      const model = inference.models.named(qualified);
      const values = model ? inference.of(model, inference.globals) : nativeNamed(inference, qualified);
      if (values) return values;
    }
    // A stub comes before its source, which may know what the stub leaves open.
    let values = UNKNOWN;
    for (const definition of referent.definitions) {
      values = ofDefinition(inference, definition);
      if (informative(values).length > 0) break;
    }
    return values;
  });
}

function ofDefinition(inference: Inference, definition: Definition): Values {
  const { namespaces, globals } = inference;
  const model = inference.models.named(`${definition.module.name}.${definition.name}`);
  if (model) return inference.of(model, globals);
  const binders = namespaces.bindersOf(definition);
  const last = binders.at(-1);
  if (!last) return UNKNOWN;
  if (!binders.some(isVariableTarget)) return assigned(inference, last, globals);
  const { tree } = sourceFileOf(last);
  const top = scopeOwnedBy(tree);
  const own = top.bindersOf(definition.name).filter((binder) => scopeOf(binder) === top);
  const values = union(
    flow(inference, globals, definition.name, own, () => NOTHING).after(tree),
    inference.each(
      binders.filter((binder) => !own.includes(binder)),
      (binder) => assigned(inference, binder, frameOfScope(inference, scopeOf(binder))),
    ),
  );
  return orChanged(values);
}

/** State such as `_current = None` or `self.ready = False` is there to be changed, perhaps by code that was not read. */
export function orChanged(values: Values): Values {
  return values.every((value) => value.kind === "constant" && value.constant.kind !== "str")
    ? union(values, UNKNOWN)
    : values;
}

/** What a name, an attribute or an item is given where it is a target. */
export function assigned(inference: Inference, target: ParseNode, frame: Frame): Values {
  return inference.once(frame, `= ${target.id}`, () => {
    const values = findAssigned(inference, target, frame);
    const isLocal = target.nodeType === Kind.Name && (!!frame.owner || target.parent?.nodeType === Kind.Parameter);
    return isLocal ? values : withMutations(inference, target, frame, values);
  });
}

function findAssigned(inference: Inference, target: ParseNode, frame: Frame): Values {
  const declaration = declarationOf(target);
  switch (declaration.kind) {
    case "assignment": {
      const { value, annotation, path } = declaration;
      const given = (): Values => (value ? unpacked(inference, inference.of(value, frame), path) : UNKNOWN);
      return annotation ? withDeclared(annotated(inference, annotation, frame), given) : given();
    }
    case "augmented":
      return inference.of(declaration.node, frame);
    case "for":
      return unpacked(inference, iterated(inference, inference.of(declaration.value, frame)), declaration.path);
    case "with": {
      const entered = inference.each(
        inference.of(declaration.value, frame),
        (manager) =>
          callMethod(inference, manager, "__enter__") ?? callMethod(inference, manager, "__aenter__") ?? UNKNOWN,
      );
      return unpacked(inference, entered, declaration.path);
    }
    case "except":
      return instancesOf(inference.of(declaration.value, frame));
    case "import": {
      const importer = moduleAt(inference, sourceFileOf(target).path);
      return ofReferent(inference, inference.namespaces.imported(declaration.import, importer));
    }
    case "function":
      return [{ kind: "function", node: declaration.node, closure: frame }];
    case "class":
      return [{ kind: "class", node: declaration.node, closure: frame }];
    case "parameter":
      return parameter(inference, declaration.node, frame);
    case "deleted":
      return NOTHING;
    default:
      return UNKNOWN;
  }
}
