/**
 * Pyright's binder, with fewer calls in its flow graph. To learn whether a call returns, the evaluator works out the type
 * of what is called, and does so for every call above the expression that it was asked about.
 */
import type { AnalyzerFileInfo } from "@zzzen/pyright-internal/dist/analyzer/analyzerFileInfo.js";
import type { AnalyzerNodeInfoAccessor } from "@zzzen/pyright-internal/dist/analyzer/analyzerNodeInfo.js";
import { Binder } from "@zzzen/pyright-internal/dist/analyzer/binder.js";
import { type CallNode, Kind, type ModuleNode, statementsOf } from "../syntax/nodes.ts";

interface BinderInternals {
  _currentFlowNode: object;
  _isCodeUnreachable(): boolean;
  _addExceptTargets(flowNode: object): void;
  _createCallFlowNode(node: CallNode): void;
}

export function bindModule(tree: ModuleNode, fileInfo: AnalyzerFileInfo, nodes: AnalyzerNodeInfoAccessor): void {
  const binder = new Binder(fileInfo, false, undefined, nodes);
  const internals = binder as unknown as BinderInternals;
  const addCall = internals._createCallFlowNode.bind(binder);
  internals._createCallFlowNode = (node) => {
    if (endsBlock(node)) addCall(node);
    // Any call may raise.
    else if (!internals._isCodeUnreachable()) internals._addExceptTargets(internals._currentFlowNode);
  };
  binder.bindModule(tree);
}

/** A call that never returns, such as `sys.exit()`, is the last statement of its block. */
function endsBlock(call: CallNode): boolean {
  const statement = call.parent?.nodeType === Kind.Await ? call.parent : call;
  const block = statement.parent?.nodeType === Kind.StatementList ? statement.parent.parent : undefined;
  return block?.nodeType === Kind.Suite && statementsOf(block).at(-1) === statement;
}
