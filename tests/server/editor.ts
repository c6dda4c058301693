import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { COMMAND } from "../support/project.ts";

/** What a present-day editor offers of the parts that the server can use unasked. */
const OFFERED = {
  publishDiagnostics: { tagSupport: { valueSet: [lsp.DiagnosticTag.Deprecated] }, codeDescriptionSupport: true },
  hover: { contentFormat: [lsp.MarkupKind.Markdown] },
  codeAction: {
    codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
    isPreferredSupport: true,
    dataSupport: true,
  },
} satisfies lsp.TextDocumentClientCapabilities;

interface Behaviour {
  /** Offers no capability but those in `params`. */
  isMinimal?: boolean;
  settingsOf?: (item: lsp.ConfigurationItem) => unknown;
}

/** Starts the built server, and talks to it through the protocol's reference client. */
export async function startEditor(root: string, params: Partial<lsp.InitializeParams> = {}, behaviour: Behaviour = {}) {
  const server = spawn(process.execPath, [COMMAND, "server", "--stdio"], {
    env: { ...process.env, XDG_CACHE_HOME: join(root, ".cache") },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = new Promise((resolve) => server.on("exit", resolve));
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  onTestFinished(async () => {
    connection.dispose();
    server.kill();
    await exited;
  });
  const uriOf = (name: string) =>
    name.includes(".ipynb#") ? `notebook-cell:/${name}` : pathToFileURL(join(root, name)).href;
  const documents = new Map<string, TextDocument>();
  const documentOf = (name: string) => documents.get(name) as TextDocument;
  const messages: string[] = [];
  const registrations: lsp.Registration[] = [];
  const waiting = new Map<string, (diagnostics: lsp.Diagnostic[]) => void>();
  connection.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) =>
    waiting.get(uri)?.(diagnostics),
  );
  connection.onNotification(lsp.ShowMessageNotification.type, ({ message }) => void messages.push(message));
  connection.onRequest(lsp.RegistrationRequest.type, (request) => void registrations.push(...request.registrations));
  connection.onRequest(lsp.ConfigurationRequest.type, ({ items }) => items.map((item) => behaviour.settingsOf?.(item)));
  connection.listen();
  const codeAction = { ...OFFERED.codeAction, ...params.capabilities?.textDocument?.codeAction };
  const offered = behaviour.isMinimal ? {} : { textDocument: { ...OFFERED, codeAction } };
  const { capabilities } = await connection.sendRequest(lsp.InitializeRequest.type, {
    processId: null,
    rootUri: pathToFileURL(root).href,
    ...params,
    capabilities: { ...params.capabilities, ...offered },
  });
  await connection.sendNotification(lsp.InitializedNotification.type, {});

  /** The diagnostics that the server publishes next for a file, each with the text that it covers. */
  const next = async (name: string) => {
    const diagnostics = await new Promise<lsp.Diagnostic[]>((resolve) => waiting.set(uriOf(name), resolve));
    return diagnostics.map((each) => ({ ...each, text: documentOf(name).getText(each.range) }));
  };
  const rangeOf = (name: string, text: string) => {
    const document = documentOf(name);
    const start = document.getText().lastIndexOf(text);
    return { start: document.positionAt(start), end: document.positionAt(start + text.length) };
  };
  return {
    connection,
    capabilities,
    exited,
    messages,
    registrations,
    uriOf,
    next,
    open(name: string, text: string) {
      const textDocument = { uri: uriOf(name), languageId: "python", version: 1, text };
      documents.set(name, TextDocument.create(textDocument.uri, "python", 1, text));
      void connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
      return next(name);
    },
    /** Each cell is a document, named as in `book.ipynb#2`. */
    openNotebook(name: string, cells: { languageId: string; text: string }[]) {
      const cellTextDocuments = cells.map((cell, index) => {
        const uri = uriOf(`${name}#${index + 1}`);
        documents.set(`${name}#${index + 1}`, TextDocument.create(uri, cell.languageId, 1, cell.text));
        return { ...cell, uri, version: 1 };
      });
      const kinds = cellTextDocuments.map(({ uri, languageId }) => ({
        document: uri,
        kind: languageId === "markdown" ? lsp.NotebookCellKind.Markup : lsp.NotebookCellKind.Code,
      }));
      const notebookDocument = { uri: uriOf(name), notebookType: "jupyter-notebook", version: 1, cells: kinds };
      void connection.sendNotification(lsp.DidOpenNotebookDocumentNotification.type, {
        notebookDocument,
        cellTextDocuments,
      });
    },
    /** Types over the last place that has this text. */
    replace(name: string, before: string, text: string) {
      const contentChanges = [{ range: rangeOf(name, before), text }];
      const { uri, version } = TextDocument.update(documentOf(name), contentChanges, documentOf(name).version + 1);
      const textDocument = { uri, version };
      void connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, { textDocument, contentChanges });
    },
    close(name: string) {
      const textDocument = { uri: uriOf(name) };
      void connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, { textDocument });
    },
    changedOnDisk(name: string) {
      const changes = [{ uri: uriOf(name), type: lsp.FileChangeType.Changed }];
      void connection.sendNotification(lsp.DidChangeWatchedFilesNotification.type, { changes });
    },
    hover(name: string, text: string) {
      const position = rangeOf(name, text).start;
      return connection.sendRequest(lsp.HoverRequest.type, { textDocument: { uri: uriOf(name) }, position });
    },
    async actions(name: string, text: string, only?: string[]) {
      const params = { textDocument: { uri: uriOf(name) }, range: rangeOf(name, text) };
      const context = { diagnostics: [], only };
      return (await connection.sendRequest(lsp.CodeActionRequest.type, { ...params, context })) as lsp.CodeAction[];
    },
    textAfter(name: string, action: lsp.CodeAction | undefined) {
      return TextDocument.applyEdits(documentOf(name), action?.edit?.changes?.[uriOf(name)] ?? []);
    },
  };
}
