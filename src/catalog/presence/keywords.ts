/** Whether a function, a method or a constructor takes a keyword. */
import { constantSourceOf } from "../../python/index/constants.ts";
import type { Namespaces } from "../../python/index/namespaces.ts";
import { resultsOf } from "../../python/index/results.ts";
import { bindersOf, scopeOf, scopeOwnedBy } from "../../python/index/scopes.ts";
import { formalsOf, takesKeyword } from "../../python/index/signatures.ts";
import { assignedValueOf } from "../../python/index/targets.ts";
import {
  ArgumentKind,
  type ClassNode,
  decoratorNames,
  type FunctionNode,
  Kind,
  lastNameOf,
  type NameNode,
  Operator,
  type ParseNode,
  walk,
} from "../../python/syntax/nodes.ts";
import { sourceFileOf } from "../../python/syntax/source-file.ts";
import { ABSENT, type Answer, absentUnless, anyOf, PRESENT, UNKNOWN } from "./answer.ts";
import type { ClassPresence } from "./classes.ts";
import { isOwnStub } from "./modules.ts";
import { classAround, mentionsOf, type PackageSearches, spells } from "./search.ts";
import { calleeOf, codeBehind, codeReachedFrom, isFromStdlib } from "./writes.ts";

/** The standard library's decorators that leave what can be passed as it is. */
const KEEPS_SIGNATURE =
  /^(?:(?:static|class|abstract)method|overload|final|override|deprecated|no_type_check|(?:lru_)?cache|(?:async)?contextmanager|total_ordering|dataclass|dataclass_transform|runtime_checkable|disjoint_base)$/;
const COPIES_SIGNATURE = /\b(?:wraps|update_wrapper)\b/g;
const MAX_DECORATOR_DEPTH = 4;

export class KeywordPresence {
  constructor(
    private readonly namespaces: Namespaces,
    private readonly searches: PackageSearches,
    private readonly classes: ClassPresence,
  ) {}

  /** For all that binds one name, in a stub and in the source. */
  ofBinders(binders: NameNode[], keyword: string): Answer {
    const inSource = binders.filter((binder) => !sourceFileOf(binder).isStub);
    const believed = binders.filter((binder) => {
      const { isStub, path } = sourceFileOf(binder);
      return !isStub || isOwnStub(this.classes.moduleOf(binder), path);
    });
    const answers = believed.map((binder): Answer => {
      const { parent } = binder;
      if (parent?.nodeType === Kind.Class) return this.ofConstructor(parent, keyword);
      if (parent?.nodeType === Kind.Function && isDeclaration(parent) && inSource.some(isImplementation))
        return takes(parent, keyword) ? PRESENT : ABSENT;
      if (parent?.nodeType === Kind.Function) return this.ofFunction(parent, keyword, inSource.length === 0);
      // An alias is among the binders together with what it stands for.
      const value = assignedValueOf(binder);
      return value && !scopeOf(binder).parent && codeBehind(this.namespaces, value).length > 0 ? ABSENT : UNKNOWN;
    });
    return anyOf(answers);
  }

  ofMethod(cls: ClassNode, name: string, keyword: string): Answer {
    const { classes, isComplete } = this.classes.lineageOf(cls);
    const binders = bindersOfMember(classes, name);
    const [first] = binders;
    if (!first || this.classes.moduleOf(first).home === "stdlib") return UNKNOWN;
    const answer = this.ofBinders(binders, keyword);
    if (answer.state !== "absent") return answer;
    const isReplaced = (): boolean =>
      this.searches.around(this.classes.moduleOf(first)).attributeTargets(name).length > 0;
    return absentUnless(!isComplete || this.classes.metaclassesOf(classes) === undefined || isReplaced());
  }

  private ofConstructor(cls: ClassNode, keyword: string): Answer {
    const { classes, isComplete } = this.classes.lineageOf(cls);
    const metaclasses = this.classes.metaclassesOf(classes);
    const isCalledElsewhere = metaclasses?.some((meta) => scopeOwnedBy(meta).binders.has("__call__")) ?? true;
    if (!isComplete || isCalledElsewhere) return UNKNOWN;
    const [made, initialised] = [bindersOfMember(classes, "__new__"), bindersOfMember(classes, "__init__")];
    const definer = initialised[0] && classAround(initialised[0]);
    const above = definer ? classes.slice(0, classes.indexOf(definer) + 1) : classes;
    const isDataclass = above.some((each) => decoratorNames(each).includes("dataclass"));
    // A field, or a member of a class whose constructor some decorator or metaclass writes.
    const isField = classes.some((each) => scopeOwnedBy(each).binders.has(keyword));
    if (isField && (isDataclass || above.at(-1) !== above[0] || !definer)) return isDataclass ? PRESENT : UNKNOWN;
    const own = [made, initialised].filter((binders) => binders.length > 0);
    if (own.some(([first]) => first && this.classes.moduleOf(first).home === "stdlib")) return UNKNOWN;
    const answer = own.length === 0 && isDataclass ? ABSENT : anyOf(own.map((each) => this.ofBinders(each, keyword)));
    if (answer.state !== "absent") return answer;
    const isRewritten =
      above.some((each) => !this.keepsSignature(each, keyword)) ||
      this.classes.labelsOf(cls, "__init__", false).some((label) => label !== "compiled");
    return absentUnless(isRewritten);
  }

  private ofFunction(node: FunctionNode, keyword: string, isCompiled: boolean): Answer {
    if (takes(node, keyword)) return PRESENT;
    // A stub often makes a parameter positional only that is not.
    if (formalsOf(node).some(({ kind, name }) => kind === "kwargs" || (isCompiled && name === keyword))) return UNKNOWN;
    const module = this.classes.moduleOf(node);
    if (module.home === "stdlib" || !this.keepsSignature(node, keyword)) return UNKNOWN;
    return absentUnless(isCompiled && this.searches.mayBeCompiledIn(module, keyword));
  }

  /** Whether no decorator of a definition can take the keyword in its stead. */
  private keepsSignature({ d: { decorators } }: FunctionNode | ClassNode, keyword: string): boolean {
    const { namespaces } = this;
    return decorators.every(({ d: { expr } }) => {
      const callee = calleeOf(expr);
      if (isFromStdlib(namespaces, callee)) return KEEPS_SIGNATURE.test(lastNameOf(callee));
      return !this.names(expr, keyword) && this.isTransparent(expr, keyword, 0);
    });
  }

  /** In a decorator's arguments, or in a table that one of them names. */
  private names(code: ParseNode, keyword: string): boolean {
    const tables = [code];
    walk(code, (node) => {
      const source = node.nodeType === Kind.Name ? constantSourceOf(this.namespaces.sources, node) : undefined;
      if (source?.kind === "assigned") tables.push(source.value);
    });
    const isKeyword = (node: ParseNode): boolean =>
      node.parent?.nodeType === Kind.Parameter ||
      (node.parent?.nodeType === Kind.Argument && node.parent.d.name === node);
    return tables.some((each) => mentionsOf(keyword, each).some((node) => isKeyword(node) || spells(node, keyword)));
  }

  /**
   * Whether an expression is, or gives, a decorator that returns the function itself or a wrapper that hands on all
   * the keywords which it does not name.
   */
  private isTransparent(expression: ParseNode, keyword: string, depth: number): boolean {
    const { namespaces } = this;
    if (depth > MAX_DECORATOR_DEPTH) return false;
    const callee = calleeOf(expression);
    const first = expression.nodeType === Kind.Call ? expression.d.args[0]?.d.valueExpr : undefined;
    if (isFromStdlib(namespaces, callee)) {
      const given = expression.nodeType === Kind.Call ? expression.d.args.at(-1)?.d.valueExpr : undefined;
      const inner = /^(?:cast|wraps)$/.test(lastNameOf(callee)) ? given : first;
      const passesOn = /^(?:cast|wraps|partial|update_wrapper)$/.test(lastNameOf(callee));
      return passesOn && inner !== undefined && this.isTransparent(inner, keyword, depth + 1);
    }
    if (callee === expression && callee.nodeType === Kind.Name && isParameter(callee)) return true;
    const definitions = codeBehind(namespaces, callee);
    if (definitions.length === 0) {
      const source = constantSourceOf(namespaces.sources, callee);
      if (source?.kind !== "assigned") return false;
      // What is made to look like the function, as by `update_wrapper(made, function)`, says that it takes the same.
      const around = scopeOf(callee).owner;
      const isDisguised =
        scopeOf(source.value).owner === around && sourceFileOf(around).mentions(COPIES_SIGNATURE, around);
      return (isDisguised && around.nodeType === Kind.Function) || this.isTransparent(source.value, keyword, depth + 1);
    }
    return definitions.every((code) => {
      if (
        code.nodeType !== Kind.Function ||
        codeReachedFrom(namespaces, code).some((each) => this.names(each, keyword))
      )
        return false;
      if (decoratorNames(code).includes("overload")) return true;
      const isInner = scopeOf(code).owner.nodeType === Kind.Function;
      if (isInner && formalsOf(code).some(({ kind }) => kind === "kwargs")) return handsKeywordsOn(code);
      const results = resultsOf(code).map((each) => each.d.expr);
      return results.length > 0 && results.every((each) => each && this.isTransparent(each, keyword, depth + 1));
    });
  }
}

/** The binders in the first class that has the name, in its stub and its source alike. */
export function bindersOfMember(classes: ClassNode[], name: string): NameNode[] {
  const holder = classes.find((each) => scopeOwnedBy(each).binders.has(name));
  const statements = classes.filter((each) => each.d.name.d.value === holder?.d.name.d.value);
  return statements.flatMap((each) => scopeOwnedBy(each).bindersOf(name));
}

/** Whether a definition is a function with no room for a keyword, which none of its decorators mentions either. */
export function leavesOut({ parent }: NameNode, keyword: string): boolean {
  return (
    parent?.nodeType === Kind.Function &&
    formalsOf(parent).every(({ kind, name }) => kind !== "kwargs" && name !== keyword) &&
    parent.d.decorators.every((decorator) => mentionsOf(keyword, decorator).length === 0)
  );
}

function takes(node: FunctionNode, keyword: string): boolean {
  return formalsOf(node).some((each) => each.name === keyword && takesKeyword(each));
}

/** It is for type checkers alone, so its `**kwargs` takes nothing. */
function isDeclaration(node: FunctionNode): boolean {
  return sourceFileOf(node).isStub || decoratorNames(node).includes("overload");
}

function isImplementation({ parent }: NameNode): boolean {
  return parent?.nodeType === Kind.Function && !isDeclaration(parent);
}

function isParameter(node: NameNode): boolean {
  const binders = bindersOf(node);
  return binders.length === 1 && binders[0]?.parent?.nodeType === Kind.Parameter;
}

/** Whether a wrapper passes its `**kwargs` to the function that it wraps, and otherwise only looks single keys up. */
function handsKeywordsOn(wrapper: FunctionNode): boolean {
  const name = formalsOf(wrapper).find(({ kind }) => kind === "kwargs")?.name ?? "";
  const uses = mentionsOf(name, wrapper.d.suite).filter(({ nodeType }) => nodeType === Kind.Name);
  const isHandedOn = ({ parent }: ParseNode): boolean => {
    const isSpread = parent?.nodeType === Kind.Argument && parent.d.argCategory === ArgumentKind.UnpackedDictionary;
    const callee = isSpread && parent.parent?.nodeType === Kind.Call ? parent.parent.d.leftExpr : undefined;
    const parameter = callee?.nodeType === Kind.Name && isParameter(callee) ? bindersOf(callee)[0]?.parent : undefined;
    const decorator = scopeOf(wrapper).owner;
    return decorator.nodeType === Kind.Function && parameter?.parent === decorator;
  };
  const isLookUp = ({ parent }: ParseNode): boolean =>
    parent?.nodeType === Kind.Index ||
    (parent?.nodeType === Kind.MemberAccess && /^(?:get|pop|setdefault)$/.test(parent.d.member.d.value)) ||
    (parent?.nodeType === Kind.BinaryOperation &&
      (parent.d.operator === Operator.In || parent.d.operator === Operator.NotIn));
  return uses.some(isHandedOn) && uses.every((use) => isHandedOn(use) || isLookUp(use));
}
