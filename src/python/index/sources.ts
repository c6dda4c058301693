import { memo } from "../../model/maps.ts";
import { type Block, blocksOf } from "../blocks.ts";
import { SourceFile } from "../syntax/source-file.ts";
import type { Modules } from "./modules.ts";

/** The text and the tree of every file. Each is parsed once, when it is first asked for. */
export class Sources {
  private readonly files = new Map<string, SourceFile>();
  private readonly blocks = new Map<string, Block[]>();

  constructor(readonly modules: Modules) {}

  get pythonVersion(): string {
    return this.modules.paths.pythonVersion;
  }

  text(path: string): string {
    return this.modules.files.text(path);
  }

  file(path: string): SourceFile {
    return memo(this.files, path, () => new SourceFile(path, this.text(path)));
  }

  blocksOf(path: string): Block[] {
    return memo(this.blocks, path, () => blocksOf(this.text(path)));
  }
}
