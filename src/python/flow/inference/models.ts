/** The descriptions that stand in for code which is compiled, generated or too dynamic to follow. */
import { lastPart } from "../../../model/deprecation.ts";
import type { Model, ObjectModel, RunnerModel } from "../../../model/description.ts";
import { InputError } from "../../../model/errors.ts";
import { append, memo } from "../../../model/maps.ts";
import { classesOf } from "../../index/classes.ts";
import type { Namespaces } from "../../index/namespaces.ts";
import { moduleReferent, type Referent } from "../../index/referent.ts";
import { type ClassNode, Kind, type ParseNode, statementsOf } from "../../syntax/nodes.ts";
import { SourceFile, sourceFileOf } from "../../syntax/source-file.ts";

const MODEL_FILE = "<description>";

export class Models {
  readonly runners: RunnerModel[];
  private readonly byName = new Map<string, ObjectModel>();
  private readonly byLastName = new Map<string, ObjectModel[]>();
  private readonly expressions = new Map<ObjectModel, ParseNode>();

  /** Of two models of one name, the later holds. */
  constructor(
    private readonly namespaces: Namespaces,
    models: readonly Model[],
  ) {
    this.runners = models.filter((each) => each.kind !== "object");
    for (const model of models) if (model.kind === "object") this.byName.set(model.name, model);
    for (const model of this.byName.values()) append(this.byLastName, lastPart(model.name), model);
  }

  /** The expression that a module's name behaves like. */
  named(qualified: string): ParseNode | undefined {
    const model = this.byName.get(qualified);
    return model && this.expressionOf(model);
  }

  /** The same for a member, as the class's body would hold it. */
  ofMember(cls: ClassNode, name: string): ParseNode | undefined {
    const { namespaces } = this;
    const model = this.byLastName.get(name)?.find((each) => {
      const owner = each.name.slice(0, -name.length - 1);
      if (lastPart(owner) !== cls.d.name.d.value) return false;
      const [top] = namespaces.sources.modules.ofFile(sourceFileOf(cls).path).name.split(".");
      return owner.startsWith(`${top}.`) && classesOf(namespaces, namespaces.qualified(owner).referent).includes(cls);
    });
    return model && this.expressionOf(model);
  }

  isModelFile(path: string): boolean {
    return path === MODEL_FILE;
  }

  /** In a model, a name is a built-in one or that of a top-level module. */
  referentOf(name: string): Referent | undefined {
    const module = this.namespaces.builtin(name) ? undefined : this.namespaces.sources.modules.resolve(name);
    return module && moduleReferent(module);
  }

  /** The model of a decorator, called or not, where it is of this kind. */
  runnerOf(decorator: ParseNode, kind: RunnerModel["kind"]): RunnerModel | undefined {
    let node = decorator.nodeType === Kind.Call ? decorator.d.leftExpr : decorator;
    let rest = "";
    for (; node.nodeType === Kind.MemberAccess && !this.namespaces.referentOf(node); node = node.d.leftExpr)
      rest = `.${node.d.member.d.value}${rest}`;
    const names = this.namespaces.referentOf(node)?.steps.map(({ qualified }) => qualified + rest) ?? [];
    return this.runners.find((each) => each.kind === kind && names.includes(each.name));
  }

  private expressionOf(model: ObjectModel): ParseNode {
    return memo(this.expressions, model, () => {
      const file = new SourceFile(MODEL_FILE, `(\n${model.like}\n)`);
      const [expression, other] = statementsOf(file.tree);
      if (file.mayHaveFaults || !expression || other)
        throw new InputError(`describe: \`like\` of ${model.name} is not a Python expression: ${model.like}`);
      return expression;
    });
  }
}
