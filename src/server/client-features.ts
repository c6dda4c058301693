/** The optional parts of the protocol that an editor says it has. The server uses no others. */
import { type ClientCapabilities, DiagnosticTag, MarkupKind } from "vscode-languageserver/node.js";

export type ClientFeatures = ReturnType<typeof featuresOf>;

export function featuresOf({ textDocument, workspace, notebookDocument }: ClientCapabilities = {}) {
  const { publishDiagnostics: diagnostics, codeAction, hover } = textDocument ?? {};
  return {
    deprecatedTag: diagnostics?.tagSupport?.valueSet?.includes(DiagnosticTag.Deprecated) === true,
    diagnosticLink: diagnostics?.codeDescriptionSupport === true,
    diagnosticVersion: diagnostics?.versionSupport === true,
    markdownHover: hover?.contentFormat?.includes(MarkupKind.Markdown) === true,
    /** Without this, a code action can only be a command, for which the server sends the edit. */
    actionLiterals: codeAction?.codeActionLiteralSupport !== undefined,
    preferredAction: codeAction?.isPreferredSupport === true,
    lazyEdits: codeAction?.dataSupport === true && codeAction.resolveSupport?.properties.includes("edit") === true,
    applyEdit: workspace?.applyEdit === true,
    configuration: workspace?.configuration === true,
    configurationRegistration: workspace?.didChangeConfiguration?.dynamicRegistration === true,
    watchedFiles: workspace?.didChangeWatchedFiles?.dynamicRegistration === true,
    workspaceFolders: workspace?.workspaceFolders === true,
    notebooks: notebookDocument?.synchronization !== undefined,
  };
}
