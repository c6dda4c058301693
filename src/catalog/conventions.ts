/** What the installed frameworks deprecate among the definitions that they find by convention. */
import { ALWAYS } from "../model/condition.ts";
import type { Convention, HooksConvention, SettingsConvention, VariableConvention } from "../model/convention.ts";
import { type Deprecation, lastPart } from "../model/deprecation.ts";
import { memo } from "../model/maps.ts";
import type { Module } from "../python/index/modules.ts";
import { scopeOwnedBy } from "../python/index/scopes.ts";
import { keywordOf } from "../python/syntax/literals.ts";
import { type ExpressionNode, Kind, type ParseNode, stringOf } from "../python/syntax/nodes.ts";
import { Library } from "../warnings/interpreter/library.ts";
import { Trials } from "../warnings/trials.ts";
import { PACKAGE_ROOT } from "../workspace/assets.ts";
import { readConvention } from "../workspace/conventions.ts";
import { readToml, valuesAt } from "../workspace/toml-file.ts";
import type { Catalog } from "./catalog.ts";
import type { StagedDeprecation } from "./staged.ts";

const BUNDLED = `${PACKAGE_ROOT}/data/conventions.toml`;
/** The keywords of pluggy's decorator for a specification: a warning for the hook, and one for each of some arguments. */
const HOOK_WARNING = "warn_on_impl";
const ARGUMENT_WARNINGS = "warn_on_impl_args";

/** A definition in a framework's source. `path` is within the module. */
interface Location {
  module: Module;
  source: string;
  path: string[];
}

export class Conventions {
  readonly settings: SettingsConvention[];
  readonly variables: VariableConvention[];
  readonly hooks: HooksConvention[];
  private readonly trials: Trials;
  private readonly locations = new Map<string, Location | undefined>();
  private readonly answers = new Map<string, StagedDeprecation[]>();

  constructor(
    private readonly catalog: Catalog,
    given: readonly Convention[],
  ) {
    const bundled = valuesAt(readToml(BUNDLED, BUNDLED), ["convention"]).map((each) => readConvention(each, BUNDLED));
    const installed = [...bundled, ...given].filter((each) => catalog.sources.modules.resolve(packageOf(each)));
    this.settings = installed.filter((each) => each.kind === "settings");
    this.variables = installed.filter((each) => each.kind === "variable");
    this.hooks = installed.filter((each) => each.kind === "hooks");
    this.trials = new Trials(new Library(catalog.sources, catalog.registries.descriptions));
  }

  /** A condition is about the value, as the only argument. */
  ofSetting(convention: SettingsConvention, name: string): StagedDeprecation[] {
    return memo(this.answers, `${convention.setter} ${name}`, () => {
      const setter = this.locate(convention.setter);
      // Most names are none of the framework's business, and are not worth a trial.
      const text = setter ? this.catalog.sources.text(setter.source) : "";
      if (!setter || !(text.includes(`"${name}"`) || text.includes(`'${name}'`))) return [];
      const found = this.trials.ofCall(setter.module, setter.path, name);
      return found.map((each) => this.staged(each, setter, `${convention.name}.${name}`));
    });
  }

  ofVariable({ name, reader: readerName }: VariableConvention): StagedDeprecation[] {
    const reader = this.locate(readerName);
    if (!reader || !this.catalog.sources.text(reader.source).includes(name)) return [];
    return this.catalog
      .declaredAt(reader.module, reader.path.join("."))
      .filter(({ advice }) => advice.message?.includes(name))
      .map((each) => ({
        ...this.staged(each, reader, `${reader.module.name}.${name}`),
        when: ALWAYS,
        // The words are made from what the framework finds as it runs, so only the name can be trusted.
        advice: /<[\w.]+>/.test(each.advice.message ?? "") ? { ...each.advice, message: null } : each.advice,
      }));
  }

  /** For the hook as a whole, or for one of its arguments. */
  ofHook(convention: HooksConvention, hook: string, argument?: string): StagedDeprecation[] {
    return memo(this.answers, `${convention.name} ${hook} ${argument}`, () => {
      const specs = this.locate(convention.name);
      if (!specs || !this.catalog.sources.text(specs.source).includes(HOOK_WARNING)) return [];
      return this.decoratorsOf(specs, hook)
        .flatMap(
          (call) =>
            (argument ? valueAt(keywordOf(call, ARGUMENT_WARNINGS), argument) : keywordOf(call, HOOK_WARNING)) ?? [],
        )
        .flatMap((node) => this.trials.ofInstance(specs.module, node as ExpressionNode))
        .map((each) => this.staged(each, specs, `${convention.name}.${hook}`));
    });
  }

  private decoratorsOf({ source, path }: Location, hook: string): ParseNode[] {
    const node = [...path, hook].reduce(definitionIn, this.catalog.sources.file(source).tree);
    return node?.nodeType === Kind.Function ? node.d.decorators.map(({ d }) => d.expr) : [];
  }

  /** By the modules in the name alone, so that nothing is parsed. */
  private locate(qualified: string): Location | undefined {
    return memo(this.locations, qualified, () => {
      const parts = qualified.split(".");
      for (let length = parts.length; length > 0; length--) {
        const module = this.catalog.sources.modules.resolve(parts.slice(0, length).join("."));
        if (module?.source) return { module, source: module.source, path: parts.slice(length) };
      }
      return undefined;
    });
  }

  private staged(deprecation: Deprecation, { module }: Location, qualified: string): StagedDeprecation {
    const name = lastPart(qualified);
    return {
      ...deprecation,
      target: { domain: "py", module: qualified.slice(0, -name.length - 1), name, kind: "data" },
      stage: "deprecated",
      package: this.catalog.registries.packages.of(module).name,
    };
  }
}

/** The top-level package of the framework. */
export function packageOf(convention: Convention): string {
  return (convention.kind === "variable" ? convention.reader : convention.name).split(".")[0] ?? "";
}

function valueAt(dictionary: ParseNode | undefined, key: string): ParseNode | undefined {
  if (dictionary?.nodeType !== Kind.Dictionary) return dictionary && keywordOf(dictionary, key);
  const entries = dictionary.d.items.filter((each) => each.nodeType === Kind.DictionaryKeyEntry);
  return entries.find(({ d }) => stringOf(d.keyExpr) === key)?.d.valueExpr;
}

function definitionIn(holder: ParseNode | undefined, name: string): ParseNode | undefined {
  if (holder?.nodeType !== Kind.Module && holder?.nodeType !== Kind.Class) return undefined;
  return scopeOwnedBy(holder).bindersOf(name).at(-1)?.parent;
}
