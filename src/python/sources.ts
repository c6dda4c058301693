import { type Block, blocksOf } from "./blocks.ts";
import type { Modules } from "./modules.ts";
import { Skeleton } from "./skeleton.ts";

/** The code of all modules, at each depth of reading. Whatever is asked for is worked out once. */
export class Sources {
  private readonly blocks = new Map<string, Block[]>();
  private readonly skeletons = new Map<string, Skeleton>();

  constructor(readonly modules: Modules) {}

  get pythonVersion(): string {
    return this.modules.paths.pythonVersion;
  }

  text(path: string): string {
    return this.modules.files.text(path);
  }

  blocksOf(path: string): Block[] {
    let blocks = this.blocks.get(path);
    if (!blocks) {
      blocks = blocksOf(this.text(path));
      this.blocks.set(path, blocks);
    }
    return blocks;
  }

  skeletonOf(path: string): Skeleton {
    let skeleton = this.skeletons.get(path);
    if (!skeleton) {
      skeleton = new Skeleton(path, this.text(path), this.blocksOf(path));
      this.skeletons.set(path, skeleton);
    }
    return skeleton;
  }
}
