/** The questions that a kind of use can put to the prefilter. Each answer is "it may", or a proof that it cannot. */

import type { Catalog } from "../../catalog/catalog.ts";
import type { StagedDeprecation } from "../../catalog/staged.ts";
import { concernsCall } from "../../model/condition.ts";
import { lastPart } from "../../model/deprecation.ts";
import type { FunctionSymbol } from "../../python/flow/bounds/functions.ts";
import type { TypeBounds } from "../../python/flow/bounds/type-bounds.ts";
import {
  type AbstractValue,
  ANYTHING,
  type Bound,
  flattened,
  ONLY_PLAIN,
  outermost,
  PLAIN,
  UNKNOWN,
  union,
  unionOf,
} from "../../python/flow/bounds/values.ts";
import type { InferredValue } from "../../python/flow/inference/answers.ts";
import type { Module } from "../../python/index/modules.ts";
import { scopeOf } from "../../python/index/scopes.ts";
import { Kind, lastNameOf, type MemberAccessNode, type NameNode, type ParseNode } from "../../python/syntax/nodes.ts";
import type { Settings } from "../../workspace/workspace.ts";
import type { FileInference } from "../lookup/inferred.ts";
import { operandsAt } from "../lookup/operands.ts";
import { type Callee, mayMeet } from "./conditions.ts";
import type { DeprecationsInReach } from "./in-reach.ts";
import type { WideValues } from "./wide-values.ts";

const DESCRIPTOR_METHODS = ["__get__", "__set__", "__delete__"];

/** For one file. */
export class Lookups {
  readonly module: Module;
  /** The names of what the file marks inside its classes and functions. */
  private readonly innerNames: Set<string>;

  constructor(
    readonly catalog: Catalog,
    readonly settings: Settings,
    readonly path: string,
    readonly bounds: TypeBounds,
    readonly inReach: DeprecationsInReach,
    readonly inference: FileInference,
    readonly wide: WideValues,
  ) {
    this.module = catalog.sources.modules.ofFile(path);
    const stated = [...catalog.declared.statedIn(this.module).keys()];
    this.innerNames = new Set(stated.filter((each) => each.includes(".")).map(lastPart));
  }

  /** Whether an expression may be one of these qualified names. */
  refersTo(node: ParseNode, isWanted: (qualified: string) => boolean): boolean {
    for (const { steps } of this.bounds.referentsOf(node))
      for (const step of steps) if (isWanted(step.qualified)) return true;
    return false;
  }

  /** An imported or global name, or an attribute of a module, as it is used where it stands. */
  referent(node: ParseNode): boolean {
    for (const referent of this.bounds.referentsOf(node)) {
      const deprecations = this.inReach.ofReferent(referent);
      if (deprecations.length === 0) continue;
      const functions = (): FunctionSymbol[] => this.bounds.ofReferent(referent).flatMap(functionsOf);
      if (this.mayMeet(deprecations, node, { functions, isShifted: false })) return true;
    }
    return false;
  }

  /** The bound of an expression, and what inference saw reach it. */
  valuesOf(node: ParseNode): Bound {
    const inferred = this.inference.at(node)?.values;
    return inferred ? union(this.bounds.of(node), unionOf(inferred, this.boundOfInferred)) : this.bounds.of(node);
  }

  /** A name in a module that only inference knows of, such as the result of `import_module("lib")`. */
  inferredReferent(node: MemberAccessNode): boolean {
    return (this.inference.at(node.d.leftExpr)?.values ?? []).some(
      (value) =>
        value.kind === "module" &&
        this.inReach.ofReferent(this.catalog.namespaces.member(value.module, node.d.member.d.value)).length > 0,
    );
  }

  private readonly boundOfInferred = (value: InferredValue): Bound => {
    if (value.kind === "constant") return ONLY_PLAIN;
    if (value.kind === "module") return UNKNOWN;
    const symbol = this.bounds.classOf(value.node);
    return value.kind === "class" ? symbol.itself : symbol.instance;
  };

  /** A name that a function or a class of this file defines. */
  localName(node: NameNode): boolean {
    const here = scopeOf(node);
    const name = here.mangled(node.d.value);
    const scope = here.scopeOfName(name);
    if (!scope.parent) return false;
    const isDefinition = ({ parent }: NameNode): boolean =>
      parent?.nodeType === Kind.Function || parent?.nodeType === Kind.Class;
    const isMember = scope.owner.nodeType === Kind.Class || scope.bindersOf(name).some(isDefinition);
    return (
      this.innerNames.has(name) || (isMember && this.catalog.membersOf(this.module, scope.path).candidates.has(name))
    );
  }

  /** A member of an object, or the descriptor behind it. `use` is the expression that stands for the member. */
  member(receiver: Bound, name: string, use: ParseNode): boolean {
    const { inReach } = this;
    for (const value of receiver) {
      if (value === ANYTHING) return true;
      if (value.kind === "module" || value.kind === "held") continue;
      const members = value.kind === "instance" || value.kind === "class" ? value.of.members : undefined;
      const deprecations = members ? inReach.ofAttribute(value, name) : inReach.ofPlainMember(name);
      if (deprecations.length > 0) {
        const isShifted = value.kind === "class" || name === "__new__";
        if (this.mayMeet(deprecations, use, { functions: () => members?.functions(name) ?? [], isShifted }))
          return true;
      }
      if (members?.stored(name).some(this.isDeprecatedDescriptor)) return true;
    }
    return false;
  }

  /** A member whose name is not known. */
  anyMember(receiver: Bound): boolean {
    return outermost(receiver).some((value) =>
      value.kind === "instance" || value.kind === "class" ? this.inReach.summaryOf(value.of).names.size > 0 : true,
    );
  }

  /** One of some special methods of a value. */
  special(receiver: Bound, methods: readonly string[]): boolean {
    for (const value of receiver) {
      if (value === ANYTHING) return true;
      for (const name of methods) {
        if ((value === PLAIN ? this.inReach.ofPlainMember(name) : this.inReach.ofSpecial(value, name)).length > 0)
          return true;
      }
    }
    return false;
  }

  /** What runs when an expression is called: a constructor, a `__call__`, or a function that goes by another name. */
  callee(node: ParseNode): boolean {
    const callee = this.valuesOf(node);
    // A `partial` is seen through where it is made or assigned, and not where a decorator gives one.
    const isPartial =
      callee.some((each) => each.kind === "instance" && each.of.qualifiedName === "functools.partial") &&
      !this.isDefinitionName(node);
    return (isPartial ? flattened(callee) : callee).some((value) => {
      if (value === ANYTHING || (value.kind === "class" && this.inReach.summaryOf(value.of).hasMarkedFields))
        return true;
      // Under its own name, a function is a matter for `referent` and `member`.
      const isNamed = value.kind === "function" && value.of.nodes[0]?.d.name.d.value === lastNameOf(node);
      const deprecations = isNamed && !isPartial && this.isDefinitionName(node) ? [] : this.inReach.ofCall(value);
      const isShifted = isPartial || (value.kind === "function" && value.of.isMethod);
      if (isPartial && deprecations.length > 0) return true;
      return (
        deprecations.length > 0 && this.mayMeet(deprecations, node, { functions: () => functionsOf(value), isShifted })
      );
    });
  }

  /** The constructor of a class that is not called here, whatever its arguments. */
  wholeConstructor(classes: Bound): boolean {
    return classes.some(
      (value) =>
        value === ANYTHING ||
        (value.kind === "class" && this.inReach.ofCall(value).some(({ when }) => !concernsCall(when))),
    );
  }

  /** A key of a `TypedDict`. */
  keys(mapping: Bound): boolean {
    return mapping.some(
      (value) =>
        value === ANYTHING ||
        (value.kind === "instance" && this.inReach.summaryOf(value.of).hasMarkedFields && value.of.isRecord()),
    );
  }

  readonly isPartial = (call: ParseNode): boolean =>
    call.nodeType === Kind.Call && this.refersTo(call.d.leftExpr, (name) => name === "functools.partial");

  /** As opposed to a variable that happens to be called like the function that it holds. */
  private isDefinitionName(node: ParseNode): boolean {
    if (
      this.bounds
        .referentsOf(node)
        .some(({ definitions }) => definitions.some(({ bindings }) => bindings[0]?.kind === "def"))
    )
      return true;
    const receiver = node.nodeType === Kind.MemberAccess ? this.bounds.of(node.d.leftExpr) : [];
    return receiver.some(
      (value) =>
        (value.kind === "instance" || value.kind === "class") &&
        value.of.members.functions(lastNameOf(node)).length > 0,
    );
  }

  private readonly isDeprecatedDescriptor = (value: AbstractValue): boolean =>
    value.kind === "instance" &&
    DESCRIPTOR_METHODS.some((method) => this.inReach.ofMember(value.of, method).length > 0);

  private mayMeet(deprecations: StagedDeprecation[], node: ParseNode, callee: Callee): boolean {
    const { possible, rules } = this.settings;
    const use = {
      bounds: this.bounds,
      inference: this.inference,
      node,
      operands: operandsAt(node, this.isPartial),
      callee,
      // A comment is in use if it silences a finding that other flags would show.
      wantsPossible: possible || rules.includes("unused-ignore"),
    };
    return deprecations.some(({ when }) => mayMeet(when, use));
  }
}

function functionsOf(value: AbstractValue): FunctionSymbol[] {
  if (value.kind === "instance") return value.of.members.functions("__call__");
  return value.kind === "class" ? value.of.constructors() : value.kind === "function" ? [value.of] : [];
}
