import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Description } from "../../model/description.ts";
import { memo } from "../../model/maps.ts";
import type { Module, Modules } from "../../python/index/modules.ts";
import type { Sources } from "../../python/index/sources.ts";
import { Kind } from "../../python/syntax/nodes.ts";
import { SourceFile } from "../../python/syntax/source-file.ts";
import { MODELS, modelFiles } from "../../workspace/assets.ts";
import { describedIn, modelOfDescribed } from "./models/described.ts";

const MODEL_PATH = "<model>";
/** By their text, since all packages share them. */
const parsedModels = new Map<string, SourceFile>();
let bundledModels: Map<string, string> | undefined;

/** All the code that the interpreter can run: the modules' own, and the models that stand in for what is compiled. */
export class Library {
  constructor(
    readonly sources: Sources,
    readonly descriptions: readonly Description[],
  ) {}

  get modules(): Modules {
    return this.sources.modules;
  }

  sourceOf({ source }: Module): SourceFile | undefined {
    return source === null ? undefined : this.sources.file(source);
  }

  /** The functions that the bundled models of a package's modules define. */
  modelledIn(unit: Module): string[] {
    const files = [...bundled().keys()].filter((name) => name.startsWith(`${unit.name}.`) && unit.home !== "stdlib");
    const statements = files.flatMap((name) => this.modelOf(name.replace(/\.py$/, ""))?.tree.d.statements ?? []);
    return statements.flatMap((each) => (each.nodeType === Kind.Function ? each.d.name.d.value : []));
  }

  modelOf(moduleName: string): SourceFile | undefined {
    const described = describedIn(this.descriptions, moduleName).map(modelOfDescribed);
    const text = [bundled().get(`${moduleName}.py`) ?? [], described].flat().join("\n");
    return text ? memo(parsedModels, text, () => new SourceFile(MODEL_PATH, text)) : undefined;
  }
}

/** The text of each model, by the name of its file. */
function bundled(): Map<string, string> {
  bundledModels ??= new Map(modelFiles().map((name) => [name, readFileSync(join(MODELS, name), "utf8")]));
  return bundledModels;
}

export function isModelFile({ path }: SourceFile): boolean {
  return path === MODEL_PATH;
}
