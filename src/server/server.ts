import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  createConnection,
  DidChangeWatchedFilesNotification,
  type Hover,
  type HoverParams,
  type InitializeParams,
  type InitializeResult,
  MarkupKind,
  MessageType,
  type Position,
  type Range,
  ShowMessageNotification,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { causeOf } from "../model/errors.ts";
import type { Finding } from "../model/finding.ts";
import { LineMap } from "../model/line-map.ts";
import { sundownVersion } from "../workspace/assets.ts";
import { isCSource, isPythonSource } from "../workspace/source-kinds.ts";
import { editsBetween, FIX_ALL, fixAll, quickFix } from "./actions.ts";
import { diagnosticOf, editorRange, noticeOf } from "./presentation.ts";
import { Session } from "./session.ts";

/** Long enough for the next keystroke. */
const PAUSE_MS = 200;
const WATCHED = "**/*.{py,pyi,toml,json,csv,pth}";

interface Checked {
  text: string;
  lines: LineMap;
  findings: Finding[];
}

function pathOf(uri: string): string | undefined {
  try {
    return resolve(fileURLToPath(uri));
  } catch {
    // A buffer that has no name yet, or a file on another host.
    return undefined;
  }
}

function touches(a: Range, b: Range): boolean {
  const isAfter = (x: Position, y: Position): boolean =>
    x.line > y.line || (x.line === y.line && x.character > y.character);
  return !isAfter(a.start, b.end) && !isAfter(b.start, a.end);
}

/** A language server on the standard streams. */
export class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly documents = new TextDocuments(TextDocument);
  private readonly session = new Session();
  private checked = new Map<string, Checked>();
  private checking = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private told = new Set<string>();
  private canResolve = false;

  listen(): void {
    const { connection, documents } = this;
    const recheck = (): void => this.schedule();
    connection.onInitialize((params) => this.initialize(params));
    connection.onDidChangeConfiguration(({ settings }: { settings?: { sundown?: unknown } | null }) => {
      if (settings?.sundown) this.session.configure(settings.sundown);
      recheck();
    });
    connection.onDidChangeWatchedFiles(recheck);
    connection.onHover((params) => this.hover(params));
    connection.onCodeAction((params) => this.codeActions(params));
    connection.onCodeActionResolve((action) => this.withEdit(action));
    documents.onDidChangeContent(recheck);
    documents.onDidSave(recheck);
    documents.onDidClose(({ document: { uri } }) => {
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      recheck();
    });
    documents.listen(connection);
    connection.listen();
  }

  private initialize({
    workspaceFolders,
    rootUri,
    initializationOptions,
    capabilities,
  }: InitializeParams): InitializeResult {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? ""];
    this.session.folders = uris.flatMap((uri) => pathOf(uri) ?? []);
    this.session.configure(initializationOptions);
    this.canResolve = capabilities.textDocument?.codeAction?.resolveSupport?.properties.includes("edit") ?? false;
    this.connection.onInitialized(() => {
      if (capabilities.workspace?.workspaceFolders) this.followFolders();
      if (!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
      const watching = this.connection.client.register(DidChangeWatchedFilesNotification.type, {
        watchers: [{ globPattern: WATCHED }],
      });
      watching.catch((error) => this.connection.console.warn(causeOf(error)));
    });
    return {
      serverInfo: { name: "sundown", version: sundownVersion() },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        hoverProvider: true,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL], resolveProvider: true },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    };
  }

  private followFolders(): void {
    this.connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const kept = this.session.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder));
      this.session.folders = [...kept, ...added.flatMap(({ uri }) => pathOf(uri) ?? [])];
      this.schedule();
    });
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.settled(), PAUSE_MS);
  }

  /** Resolves when the findings are those of the current texts. */
  private settled(): Promise<void> {
    if (this.timer) this.checking = this.checking.then(() => this.check());
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.checking;
  }

  private openFiles(): { uri: string; version: number; path: string; text: string }[] {
    return this.documents.all().flatMap((document) => {
      const path = pathOf(document.uri);
      const isCode =
        path &&
        (isPythonSource(path) ||
          isCSource(path) ||
          (document.languageId === "python" && !/\.(?:toml|ipynb)$/.test(path)));
      return isCode ? [{ uri: document.uri, version: document.version, path, text: document.getText() }] : [];
    });
  }

  private async check(): Promise<void> {
    const open = this.openFiles();
    const { findings, faults, notes } = await this.session.check(new Map(open.map(({ path, text }) => [path, text])));
    this.tell(faults, notes);
    this.checked = new Map();
    for (const { uri, version, path, text } of open) {
      if (this.documents.get(uri)?.version !== version) continue;
      const checked = { text, lines: new LineMap(text), findings: findings.get(path) ?? [] };
      this.checked.set(uri, checked);
      void this.connection.sendDiagnostics({
        uri,
        version,
        diagnostics: checked.findings.map((each) => diagnosticOf(checked.lines, each)),
      });
    }
  }

  /** A fault or a note is told when it arises, and not again at every keystroke. */
  private tell(faults: string[], notes: string[]): void {
    const isNew = (text: string): boolean => !this.told.has(text);
    for (const fault of new Set(faults.filter(isNew))) {
      const message = `Sundown: ${fault}`;
      void this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
    }
    for (const note of new Set(notes.filter(isNew))) this.connection.console.info(note);
    this.told = new Set([...faults, ...notes]);
  }

  private async findingsAt(uri: string, range: Range): Promise<Checked | undefined> {
    await this.settled();
    const checked = this.checked.get(uri);
    return (
      checked && {
        ...checked,
        findings: checked.findings.filter((each) => touches(editorRange(checked.lines, each), range)),
      }
    );
  }

  private async hover({ textDocument, position }: HoverParams): Promise<Hover | null> {
    const here = await this.findingsAt(textDocument.uri, { start: position, end: position });
    const [first] = here?.findings ?? [];
    if (!here || !first) return null;
    return {
      range: editorRange(here.lines, first),
      contents: { kind: MarkupKind.Markdown, value: here.findings.map(noticeOf).join("\n\n---\n\n") },
    };
  }

  private async codeActions({
    textDocument: { uri },
    range,
    context: { only },
  }: CodeActionParams): Promise<CodeAction[]> {
    const here = await this.findingsAt(uri, range);
    if (!here) return [];
    const isAsked = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
    const quick = isAsked(CodeActionKind.QuickFix)
      ? here.findings.flatMap((each) => quickFix(uri, here.lines, each))
      : [];
    const canFixAll = isAsked(FIX_ALL) && this.checked.get(uri)?.findings.some(({ fix }) => fix?.safe);
    if (!canFixAll) return quick;
    if (only) return [...quick, await this.withEdit(fixAll(uri))];
    // Editors ask at every move of the cursor, so the work waits until the action is chosen, if the editor can.
    return quick.length > 0 ? [...quick, this.canResolve ? fixAll(uri) : await this.withEdit(fixAll(uri))] : [];
  }

  private async withEdit(action: CodeAction): Promise<CodeAction> {
    const open = this.openFiles();
    const file = open.find(({ uri }) => uri === action.data);
    if (action.edit || !file) return action;
    const after = await this.session.fixed(file.path, new Map(open.map(({ path, text }) => [path, text])));
    return { ...action, edit: { changes: { [file.uri]: editsBetween(file.text, after ?? file.text) } } };
  }
}
