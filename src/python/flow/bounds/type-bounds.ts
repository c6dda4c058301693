/**
 * Upper bounds on the evaluator's types, at a small part of its cost. They ignore the order of statements and never
 * choose an overload. The prefilter uses them to prove that an expression has nothing to do with a deprecation.
 */

import { memo } from "../../../model/maps.ts";
import type { Module } from "../../index/modules.ts";
import type { Namespaces } from "../../index/namespaces.ts";
import type { Definition, Referent } from "../../index/referent.ts";
import { type Scope, scopeOf, scopeOwnedBy } from "../../index/scopes.ts";
import { type Body, NOBODY, readingFor } from "../../syntax/body-reads.ts";
import { mangledAt } from "../../syntax/mangling.ts";
import {
  type ClassNode,
  endOf,
  type FunctionNode,
  Kind,
  type MemberAccessNode,
  type NameNode,
  type ParseNode,
} from "../../syntax/nodes.ts";
import { bodyAround } from "../../syntax/source-file.ts";
import { FlowGraph } from "../graph.ts";
import type { ClassSymbol } from "./classes.ts";
import { expectedBound } from "./expected.ts";
import { boundOf } from "./expressions.ts";
import { specialForm } from "./special-forms.ts";
import { type Bound, flattened, instancesOf, UNKNOWN, union, unionOf } from "./values.ts";
import { type Variable, Variables } from "./variables.ts";

const NO_REFERENTS: readonly Referent[] = [];

export class TypeBounds {
  readonly graph = new FlowGraph<Bound>({ bottom: UNKNOWN, join: union }, (solve) => readingFor(NOBODY, solve));
  /** The bodies that have a say in the bounds outside them. See `outwardBoundsOf`. */
  readonly learntFrom = new Set<Body>();
  private readonly scopes = new Map<Scope, Variables>();
  /** The scopes that were opened since `forget` was last called. */
  private recent: Scope[] = [];
  private expressions = new Map<ParseNode, Bound>();
  private expectations = new Map<ParseNode, Bound>();
  private readonly modules = new Map<Module, Bound>();
  private readonly definitions = this.graph.memo(({ definitions }: Referent) => this.ofDefinitions(definitions));

  /** Many kinds of use ask about the same node in a row. */
  private lastName: { node: NameNode; variable: Variable } | undefined;
  private lastMember: { node: MemberAccessNode; referents: readonly Referent[] } | undefined;

  constructor(readonly namespaces: Namespaces) {}

  of(node: ParseNode): Bound {
    // A chain such as `a.b().c` is asked about link by link.
    if (node.nodeType === Kind.Name || !this.graph.isIdle) return boundOf(this, node, false);
    let bound = this.expressions.get(node);
    if (!bound) {
      bound = boundOf(this, node, false);
      this.expressions.set(node, bound);
    }
    return bound;
  }

  /** Of an expression that stands for a type, in which a string is the type that it names. */
  ofType(node: ParseNode): Bound {
    return boundOf(this, node, true);
  }

  /** Of the values that an annotation allows. */
  ofAnnotation(node: ParseNode | undefined): Bound {
    return node ? instancesOf(this.ofType(node)) : UNKNOWN;
  }

  /** Of the declared types that an expression has to fit where it stands. */
  expected(node: ParseNode): Bound {
    const find = (): Bound => flattened(expectedBound(this, node));
    return this.graph.isIdle ? memo(this.expectations, node, find) : find();
  }

  ofReferent(referent: Referent): Bound {
    const { module, definitions } = referent;
    if (module)
      return memo(this.modules, module, (): Bound => [{ stamp: 0, held: undefined, kind: "module", referent }]);
    return definitions.length === 0 ? UNKNOWN : this.definitions(referent);
  }

  /** All that a name or an attribute of a module may refer to, at any point of its file. */
  referentsOf(node: ParseNode): readonly Referent[] {
    if (node.nodeType === Kind.Name) return this.variableOf(node).referents;
    if (node.nodeType !== Kind.MemberAccess) return NO_REFERENTS;
    if (!this.graph.isIdle) return this.referentsOfMember(node);
    if (this.lastMember?.node !== node) this.lastMember = { node, referents: this.referentsOfMember(node) };
    return this.lastMember.referents;
  }

  variableOf(node: NameNode): Variable {
    if (this.lastName?.node !== node) {
      const scope = scopeOf(node);
      this.lastName = { node, variable: this.variablesIn(scope).seen(scope.mangled(node.d.value)) };
    }
    return this.lastName.variable;
  }

  classOf(node: ClassNode): ClassSymbol {
    return this.variablesIn(scopeOf(node)).classOf(node);
  }

  variablesIn(scope: Scope): Variables {
    let variables = this.scopes.get(scope);
    if (!variables) {
      variables = new Variables(this, scope);
      this.scopes.set(scope, variables);
      this.recent.push(scope);
    }
    return variables;
  }

  learnFrom(node: FunctionNode): void {
    const body = bodyAround(node);
    if (body) this.learntFrom.add(body);
  }

  /** Lets go of what is known of the inside of a function, so that its tree can be freed. */
  forget(done: FunctionNode): void {
    for (const scope of this.recent) {
      const { a: tree, start } = scope.owner;
      if (tree === done.a && scope.parent && done.start <= start && start < endOf(done)) this.scopes.delete(scope);
    }
    this.recent = [];
    this.expressions = new Map();
    this.expectations = new Map();
  }

  private referentsOfMember(node: MemberAccessNode): readonly Referent[] {
    const { leftExpr, member } = node.d;
    let owners = NO_REFERENTS;
    // A module that does not exist has no bound, so its names are followed by their referents alone.
    for (const referent of this.referentsOf(leftExpr))
      if (referent.absent !== undefined) owners = [...owners, referent];
    for (const value of this.of(leftExpr)) if (value.kind === "module") owners = [...owners, value.referent];
    if (owners.length === 0) return owners;
    const name = mangledAt(node, member.d.value);
    return owners.flatMap((owner) => this.namespaces.attribute(owner, name) ?? []);
  }

  /** The evaluator takes types from the stub. The source behind it counts for the names that the stub lacks. */
  private ofDefinitions(definitions: Definition[]): Bound {
    const isStubbed = definitions.some(({ file }) => file.endsWith(".pyi"));
    return unionOf(definitions, ({ module, file, name }) => {
      if (isStubbed && module.stub && file !== module.stub) return UNKNOWN;
      const special = module.home === "stdlib" ? specialForm(module.name, name) : undefined;
      return special ?? this.variablesIn(scopeOwnedBy(this.namespaces.sources.file(file).tree)).assigned(name);
    });
  }
}
