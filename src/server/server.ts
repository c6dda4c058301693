/** The language server's side of the protocol. `Session` does the checking. */
import { pathToFileURL } from "node:url";
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type Command,
  createConnection,
  DidChangeConfigurationNotification,
  DidChangeWatchedFilesNotification,
  type Hover,
  type HoverParams,
  type InitializeParams,
  type InitializeResult,
  MessageType,
  type Position,
  type Range,
  type ServerCapabilities,
  ShowMessageNotification,
  TextDocumentSyncKind,
  type WorkspaceEdit,
} from "vscode-languageserver/node.js";
import { causeOf } from "../model/errors.ts";
import type { Finding } from "../model/finding.ts";
import { sundownVersion } from "../workspace/assets.ts";
import { APPLY_EDIT, asCommand, editFor, FIX_ALL, fixAll, quickFix } from "./actions.ts";
import { featuresOf } from "./client-features.ts";
import { type OpenDocument, type OpenFile, OpenFiles, pathOf } from "./open-files.ts";
import { diagnosticOf, editorRange, hoverText } from "./presentation.ts";
import { Session } from "./session.ts";

/** Gathers a burst of changes. Those that arrive during a check are gathered by the wait for it. */
const PAUSE_MS = 30;
/** How long a check waits for the editor's settings. A later answer starts another. */
const SETTINGS_WAIT_MS = 2000;
const SECTION = "sundown";
/** Sources, settings, registries and baselines, and the files that change with an environment. */
const WATCHED = [
  "**/*.{py,pyi,pyx,pxi,toml,json,csv,pth,cfg,lock,yml,yaml,txt,in}",
  "**/{.python-version,.pdm-python,.venv}",
];

/** The findings in one document, with the texts that they were made from. */
interface Checked {
  file: OpenFile;
  document: OpenDocument;
  findings: Finding[];
}

function touches(a: Range, b: Range): boolean {
  const isAfter = (x: Position, y: Position): boolean =>
    x.line > y.line || (x.line === y.line && x.character > y.character);
  return !isAfter(a.start, b.end) && !isAfter(b.start, a.end);
}

function textsOf(files: OpenFile[]): Map<string, string> {
  return new Map(files.map(({ path, text }) => [path, text]));
}

/** A language server on the standard streams. */
export class Server {
  private readonly connection = createConnection(process.stdin, process.stdout);
  private readonly open = new OpenFiles();
  private readonly session = new Session();
  private features = featuresOf();
  private checked = new Map<string, Checked>();
  private checking: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private told = new Set<string>();

  listen(): void {
    const { connection } = this;
    const recheck = (): void => this.schedule();
    connection.onInitialize((params) => this.initialize(params));
    connection.onInitialized(() => this.subscribe());
    connection.onDidChangeConfiguration(({ settings }: { settings?: { sundown?: unknown } | null }) => {
      if (settings?.sundown) this.session.configure(settings.sundown);
      this.askForSettings();
    });
    connection.onDidChangeWatchedFiles(recheck);
    connection.onHover((params) => this.hover(params));
    connection.onCodeAction(async (params) => this.asOffered(await this.codeActions(params)));
    connection.onCodeActionResolve((action) => this.withEdit(action));
    connection.onExecuteCommand(async ({ command, arguments: [edit] = [] }) => {
      if (command === APPLY_EDIT && edit) await connection.workspace.applyEdit(edit as WorkspaceEdit);
    });
    this.open.listen(connection, recheck, (uri) => {
      void connection.sendDiagnostics({ uri, diagnostics: [] });
      recheck();
    });
    connection.listen();
  }

  private initialize(params: InitializeParams): InitializeResult {
    const uris = params.workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? ""];
    this.session.folders = uris.flatMap((uri) => pathOf(uri) ?? []);
    this.session.configure(params.initializationOptions);
    this.features = featuresOf(params.capabilities);
    return { serverInfo: { name: "sundown", version: sundownVersion() }, capabilities: this.capabilities() };
  }

  private capabilities(): ServerCapabilities {
    const { actionLiterals, lazyEdits, applyEdit, workspaceFolders, notebooks } = this.features;
    const codeActionKinds = [CodeActionKind.QuickFix, FIX_ALL];
    return {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      hoverProvider: true,
      codeActionProvider: actionLiterals ? { codeActionKinds, resolveProvider: lazyEdits } : applyEdit,
      ...(!actionLiterals && applyEdit && { executeCommandProvider: { commands: [APPLY_EDIT] } }),
      ...(workspaceFolders && { workspace: { workspaceFolders: { supported: true, changeNotifications: true } } }),
      ...(notebooks && { notebookDocumentSync: { notebookSelector: [{ cells: [{ language: "python" }] }] } }),
    };
  }

  private subscribe(): void {
    const { connection, features, session } = this;
    const warn = (error: unknown): void => connection.console.warn(causeOf(error));
    if (features.watchedFiles) {
      const watchers = WATCHED.map((globPattern) => ({ globPattern }));
      connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }).catch(warn);
    }
    if (features.configurationRegistration) {
      connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION }).catch(warn);
    }
    if (features.workspaceFolders) {
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const kept = session.folders.filter((folder) => !removed.some(({ uri }) => pathOf(uri) === folder));
        session.folders = [...kept, ...added.flatMap(({ uri }) => pathOf(uri) ?? [])];
        this.askForSettings();
      });
    }
    this.askForSettings();
  }

  /** Asks for each folder's settings, if the editor can answer, and checks again. */
  private askForSettings(): void {
    this.schedule();
    if (!this.features.configuration) return;
    const folders = this.session.folders.length > 0 ? this.session.folders : [undefined];
    const items = folders.map((folder) => ({ section: SECTION, scopeUri: folder && pathToFileURL(folder).href }));
    const answered = this.connection.workspace
      .getConfiguration(items)
      .then((answers: unknown[] | null) => {
        this.session.configureFolders(new Map(folders.map((folder, index) => [folder, answers?.[index]])));
        this.schedule();
      })
      .catch((error) => this.connection.console.warn(causeOf(error)));
    const waited = new Promise((resolve) => setTimeout(resolve, SETTINGS_WAIT_MS).unref());
    this.checking = this.checking.then(() => Promise.race([answered, waited]));
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.settled(), PAUSE_MS);
  }

  /** Resolves when the findings are those of the current texts. */
  private settled(): Promise<unknown> {
    if (this.timer) this.checking = this.checking.then(() => this.check());
    clearTimeout(this.timer);
    this.timer = undefined;
    return this.checking;
  }

  private async check(): Promise<void> {
    const files = this.open.all();
    const outcome = await this.session.check(textsOf(files));
    this.tell(outcome.faults, outcome.notes);
    this.checked = new Map();
    for (const file of files) {
      for (const document of file.documents.filter((each) => this.open.isCurrent(each))) {
        const findings = (outcome.findings.get(file.path) ?? []).filter(({ cell }) => cell === document.cell);
        this.checked.set(document.uri, { file, document, findings });
        void this.connection.sendDiagnostics({
          uri: document.uri,
          ...(this.features.diagnosticVersion && { version: document.version }),
          diagnostics: findings.map((each) => diagnosticOf(document.lines, each, this.features)),
        });
      }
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
        findings: checked.findings.filter((each) => touches(editorRange(checked.document.lines, each), range)),
      }
    );
  }

  private async hover({ textDocument, position }: HoverParams): Promise<Hover | null> {
    const here = await this.findingsAt(textDocument.uri, { start: position, end: position });
    const [first] = here?.findings ?? [];
    if (!here || !first) return null;
    return { range: editorRange(here.document.lines, first), contents: hoverText(here.findings, this.features) };
  }

  private async codeActions({ textDocument: { uri }, range, context }: CodeActionParams): Promise<CodeAction[]> {
    const here = await this.findingsAt(uri, range);
    if (!here) return [];
    const { only } = context;
    const isAsked = (kind: string): boolean => only?.some((each) => `${kind}.`.startsWith(`${each}.`)) ?? true;
    const quick = isAsked(CodeActionKind.QuickFix)
      ? here.findings.flatMap((each) => quickFix(here.file, here.document, each, this.features))
      : [];
    const canFixAll = isAsked(FIX_ALL) && this.checked.get(uri)?.findings.some(({ fix }) => fix?.safe);
    if (!canFixAll) return quick;
    if (!only && quick.length === 0) return [];
    // Editors ask at every move of the cursor, so the work waits until the action is chosen, if the editor can.
    if (!only && this.features.lazyEdits) return [...quick, { ...fixAll(), data: uri }];
    return [...quick, { ...fixAll(), edit: await this.editOfAllFixes(uri) }];
  }

  private asOffered(actions: CodeAction[]): (CodeAction | Command)[] {
    if (this.features.actionLiterals) return actions;
    return this.features.applyEdit ? actions.map(asCommand) : [];
  }

  private async withEdit(action: CodeAction): Promise<CodeAction> {
    return action.edit ? action : { ...action, edit: await this.editOfAllFixes(action.data) };
  }

  /** In a notebook, it fixes every cell, as they share their imports. */
  private async editOfAllFixes(uri: unknown): Promise<WorkspaceEdit | undefined> {
    const files = this.open.all();
    const file = files.find(({ documents }) => documents.some((document) => document.uri === uri));
    return file && editFor(file, (await this.session.fixed(file.path, textsOf(files))) ?? file.text);
  }
}
