import type { AnalyzerFileInfo } from "@zzzen/pyright-internal/dist/analyzer/analyzerFileInfo.js";
import type {
  AnalyzerNodeInfo,
  AnalyzerNodeInfoWriter,
} from "@zzzen/pyright-internal/dist/analyzer/analyzerNodeInfo.js";
import type { ModuleNode, ParseNode } from "../syntax/nodes.ts";

type Annotated = ParseNode & { info?: AnalyzerNodeInfo };

/**
 * What the binder learns about nodes. Pyright keeps it in weak maps so that programs can share a tree. No tree is
 * shared here, and a property on the node costs far less in time and in garbage collection.
 */
export class NodeStore implements AnalyzerNodeInfoWriter {
  private readonly files = new Map<object, AnalyzerFileInfo>();

  get(node: Annotated): AnalyzerNodeInfo | undefined {
    return node.info;
  }

  getOrCreate(node: Annotated): AnalyzerNodeInfo {
    node.info ??= {};
    return node.info;
  }

  getFileInfo(node: ParseNode): AnalyzerFileInfo | undefined {
    return this.files.get(node.a);
  }

  setFileInfo(root: ModuleNode, fileInfo: AnalyzerFileInfo): void {
    this.files.set(root.a, fileInfo);
  }
}
