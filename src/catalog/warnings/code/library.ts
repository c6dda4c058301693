import type { Module, Modules } from "../../../python/modules.ts";
import type { Sources } from "../../../python/sources.ts";
import { PYTHON_MODELS } from "../models/python-models.ts";
import { SourceFile } from "./source-file.ts";

/** All the code that can be read: the modules' own, and the models that stand in for what is compiled. */
export class Library {
  private readonly files = new Map<string, SourceFile>();

  constructor(readonly sources: Sources) {}

  get modules(): Modules {
    return this.sources.modules;
  }

  sourceOf({ source }: Module): SourceFile | undefined {
    if (source === null) return undefined;
    return this.kept(source, () => new SourceFile(source, this.sources.text(source), this.sources.blocksOf(source)));
  }

  modelOf(moduleName: string): SourceFile | undefined {
    const text = PYTHON_MODELS.get(moduleName);
    return text === undefined ? undefined : this.kept(`<${moduleName}>`, () => new SourceFile(null, text));
  }

  private kept(key: string, make: () => SourceFile): SourceFile {
    const file = this.files.get(key) ?? make();
    this.files.set(key, file);
    return file;
  }
}
