/** The warning filters that the code around a line has put in force, in the order in which Python tries them. */
import { classesOf, methodsOf } from "../../python/index/classes.ts";
import { constantSourceOf, expressionBehind } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { bindersOf } from "../../python/index/scopes.ts";
import { constantOf } from "../../python/syntax/literals.ts";
import {
  ancestorsOf,
  type CallNode,
  type ClassNode,
  endOf,
  type FunctionNode,
  Kind,
  type ParseNode,
  statementsOf,
  stringOf,
  walk,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { categoriesIn } from "./categories.ts";
import { type KnownCall, knownCall, marksOf } from "./known-functions.ts";

export interface Filter {
  /** One of Python's actions, or `expect` where a test asserts or records the warning. */
  action: string;
  /** The names of warning classes. Absent where a variable holds the class, and so are the others where any will do. */
  categories?: string[];
  /** Regular expressions, in Python's syntax. */
  message?: string;
  module?: string;
}

/** Only a helper with one of these in its text is read. */
const MAY_FILTER = /[Ww]arn|deprecat/g;
const MAX_HELPERS = 3;

export function filtersAt(namespaces: Namespaces, node: ParseNode): Filter[] {
  return new FilterReader(namespaces, 0).at(node, undefined);
}

class FilterReader {
  private filters: Filter[] = [];
  /** The filters will be restored. One that is set for the whole process counts only if it names a message. */
  private isScoped: boolean;

  constructor(
    private readonly namespaces: Namespaces,
    private readonly depth: number,
  ) {
    this.isScoped = depth > 0;
  }

  /** Runs down from the module, or from a helper's definition, to a node. */
  at(node: ParseNode, helper: FunctionNode | undefined): Filter[] {
    const path = [...ancestorsOf(node)].filter(([outer]) => !helper || outer.start >= helper.d.suite.start);
    const isInFunction = path.some(([outer]) => outer.nodeType === Kind.Function);
    const owners = isInFunction ? path.filter(([outer, inner]) => !outer.parent || inner.nodeType === Kind.Suite) : [];
    const marks = owners.flatMap(([owner]) => marksOf(this.namespaces, owner).toReversed());
    for (const [outer, inner] of path.toReversed()) {
      if (outer.nodeType === Kind.Module || outer.nodeType === Kind.Suite)
        for (const statement of statementsOf(outer)) if (endOf(statement) <= node.start) this.run(statement);
      // pytest applies the closest mark first, so one further out overrides it.
      if (outer.nodeType === Kind.Function) for (const mark of marks.splice(0)) this.enter(mark);
      if (outer.nodeType === Kind.Class && isInFunction) this.setUp(outer, node);
      // In `with a, b:`, the manager `a` covers `b` too.
      if (outer.nodeType === Kind.With)
        for (const item of outer.d.withItems) if (item.start < inner.start) this.enter(item.d.expr);
      const call = inner.nodeType === Kind.Argument ? knownCall(this.namespaces, outer) : undefined;
      if (call?.does === "expect") this.enter(outer);
    }
    return this.filters;
  }

  /** unittest restores the filters after each test, and runs `setUp` before it. */
  private setUp(cls: ClassNode, node: ParseNode): void {
    const method = methodsOf(cls).find(({ d }) => d.name.d.value === "setUp");
    if (!method || !sourceFileOf(method).mentions(MAY_FILTER, method)) return;
    this.isScoped = true;
    const isInside = method.start <= node.start && node.start < endOf(method);
    for (const statement of isInside ? [] : statementsOf(method.d.suite)) this.run(statement);
  }

  /** A filter that is set in a branch or a loop is taken to be set. */
  private run(statement: ParseNode): void {
    if (statement.nodeType === Kind.If || statement.nodeType === Kind.For) {
      const block = statement.nodeType === Kind.If ? statement.d.ifSuite : statement.d.forSuite;
      for (const each of this.isScoped ? statementsOf(block) : []) this.run(each);
    }
    const call = knownCall(this.namespaces, statement);
    if (call?.does === "reset-filters") this.filters = [];
    if (call?.does === "filter") this.add(call, this.text(call.argument("action")));
    if (call?.does === "ignore") this.add(call, "ignore");
    if (call?.does === "enter") for (const { d } of call.node.d.args) this.enter(d.valueExpr);
  }

  /** A context manager or a decorator. */
  private enter(manager: ParseNode): void {
    const made = expressionBehind(this.namespaces.sources, manager);
    const call = knownCall(this.namespaces, made);
    switch (call?.does) {
      case "save-filters":
        this.isScoped = true;
        if (isTrue(call.argument("record"))) this.filters.unshift({ action: "expect", categories: ["Warning"] });
        this.add(call, this.text(call.argument("action")));
        break;
      case "expect":
      case "ignore":
        this.isScoped = true;
        this.add(call, call.does);
        break;
      case "filter-mark":
        this.isScoped = true;
        for (const { d } of call.node.d.args) this.filters.unshift(...filterInMark(this.text(d.valueExpr)));
        break;
      default:
        this.filters.unshift(...this.ofHelper(made));
    }
  }

  private add(call: KnownCall, action: string | undefined): void {
    const [category, message] = [call.argument("category"), call.argument("message")];
    if (!action || !(this.isScoped || message)) return;
    const filter = {
      action,
      categories: category ? categoriesIn(this.namespaces, category) : ["Warning"],
      message: this.text(message),
      module: this.text(call.argument("module")),
    };
    if (isTrue(call.argument("append"))) this.filters.push(filter);
    else this.filters.unshift(filter);
  }

  private text(node: ParseNode | undefined): string | undefined {
    const value = node && expressionBehind(this.namespaces.sources, node);
    const call = knownCall(this.namespaces, value);
    return call?.does === "escape" ? this.text(call.argument("message"))?.replace(/\W/g, "\\$&") : stringOf(value);
  }

  /**
   * What a library's or a project's own manager does. The warning classes that it is given stand for those that its
   * code takes from variables. One that cannot be read and is given such a class is there to deal with it.
   */
  private ofHelper(manager: ParseNode): Filter[] {
    const { namespaces, depth } = this;
    const args = manager.nodeType === Kind.Call ? manager.d.args : [];
    const given = args.flatMap(({ d }) => categoriesIn(namespaces, d.valueExpr) ?? []);
    const callee = manager.nodeType === Kind.Call ? manager.d.leftExpr : manager;
    const filters = (depth < MAX_HELPERS ? codeOf(namespaces, callee) : []).flatMap((helper) => {
      const point = sourceFileOf(helper).mentions(MAY_FILTER, helper) ? handoverIn(helper) : undefined;
      if (!point) return [];
      const reader = new FilterReader(namespaces, depth + 1);
      reader.at(point, helper);
      if (point.nodeType === Kind.Return && point.d.expr) reader.enter(point.d.expr);
      else reader.run(point);
      return reader.filters;
    });
    if (given.length === 0) return filters;
    if (filters.length === 0) return [{ action: "expect", categories: given }];
    return filters.map((filter) => ({ ...filter, categories: filter.categories ?? given }));
  }
}

function isTrue(node: ParseNode | undefined): boolean {
  const constant = node && constantOf(node);
  return constant?.kind === "bool" && constant.value;
}

/** `action:message:category:module`. */
function filterInMark(text: string | undefined): Filter[] {
  const [action, message, category, module] = text?.split(":").map((part) => part.trim() || undefined) ?? [];
  return action ? [{ action, message, module, categories: [category?.split(".").at(-1) ?? "Warning"] }] : [];
}

/** The function that a name stands for, or the `__enter__` of its class. */
function codeOf(namespaces: Namespaces, callee: ParseNode): FunctionNode[] {
  const source = constantSourceOf(namespaces.sources, callee);
  if (source?.kind === "function") return [source.node];
  const classes = source?.kind === "class" ? classesOf(namespaces, namespaces.referentOf(callee)) : [];
  return classes.flatMap(methodsOf).filter(({ d }) => d.name.d.value === "__enter__");
}

/** Where a helper lets its user's code run: at its `yield`, at its call of a parameter, or else after its end. */
function handoverIn(helper: FunctionNode): ParseNode | undefined {
  const isForwarding = ({ d: { leftExpr, args } }: CallNode): boolean =>
    leftExpr.nodeType === Kind.Name &&
    args.length > 0 &&
    bindersOf(leftExpr).some(({ parent }) => parent?.nodeType === Kind.Parameter);
  let found: ParseNode | undefined;
  walk(helper.d.suite, (node) => {
    if (node.nodeType === Kind.Yield || (node.nodeType === Kind.Call && isForwarding(node))) found ??= node;
  });
  return found ?? statementsOf(helper.d.suite).at(-1);
}
