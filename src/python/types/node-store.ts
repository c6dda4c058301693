import type { AnalyzerFileInfo } from "@zzzen/pyright-internal/dist/analyzer/analyzerFileInfo.js";
import type {
  AnalyzerNodeInfo,
  AnalyzerNodeInfoReader,
  AnalyzerNodeInfoWriter,
} from "@zzzen/pyright-internal/dist/analyzer/analyzerNodeInfo.js";
import { type FunctionNode, Kind, type ModuleNode, type ParseNode } from "../syntax/nodes.ts";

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

  /** For the evaluator, which asks for the scope of a function before it evaluates anything there. */
  watched(onFunction: (node: FunctionNode) => void): AnalyzerNodeInfoReader {
    return {
      get: (node: Annotated) => {
        if (node.nodeType === Kind.Function) onFunction(node);
        return node.info;
      },
      getFileInfo: (node) => this.getFileInfo(node),
    };
  }

  setFileInfo(root: ModuleNode, fileInfo: AnalyzerFileInfo): void {
    this.files.set(root.a, fileInfo);
  }
}
