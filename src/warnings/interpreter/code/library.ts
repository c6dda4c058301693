import { lastPart } from "../../../model/deprecation.ts";
import type { Description } from "../../../model/description.ts";
import type { Module, Modules } from "../../../python/index/modules.ts";
import type { Sources } from "../../../python/index/sources.ts";
import { describedIn, modelOfDescribed } from "../models/described.ts";
import { PYTHON_MODELS } from "../models/python-models.ts";
import { SourceFile } from "./source-file.ts";

/** All the code that can be read: the modules' own, and the models that stand in for what is compiled. */
export class Library {
  private readonly files = new Map<string, SourceFile>();

  constructor(
    readonly sources: Sources,
    readonly descriptions: readonly Description[],
  ) {}

  get modules(): Modules {
    return this.sources.modules;
  }

  sourceOf({ source }: Module): SourceFile | undefined {
    if (source === null) return undefined;
    return this.kept(source, () => new SourceFile(source, this.sources.text(source), this.sources.blocksOf(source)));
  }

  describes(name: string): boolean {
    return this.descriptions.some((each) => lastPart(each.name) === name);
  }

  modelOf(moduleName: string): SourceFile | undefined {
    const described = describedIn(this.descriptions, moduleName).map(modelOfDescribed);
    const text = [PYTHON_MODELS.get(moduleName) ?? [], described].flat().join("\n");
    return text ? this.kept(`<${moduleName}>`, () => new SourceFile(null, text)) : undefined;
  }

  private kept(key: string, make: () => SourceFile): SourceFile {
    const file = this.files.get(key) ?? make();
    this.files.set(key, file);
    return file;
  }
}
