// The parts of the protocol that not every editor has.
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { LIBRARY } from "../support/library.ts";
import { project, writeFiles } from "../support/project.ts";
import { startEditor } from "./editor.ts";

const CODE = "import lib\nlib.old()\nlib.idle()\n";

describe("an editor that offers nothing", () => {
  test("gets plain diagnostics and hovers, and no request", async () => {
    let wasAsked = false;
    const settingsOf = () => {
      wasAsked = true;
    };
    const editor = await startEditor(project({ "lib.py": LIBRARY }), {}, { isMinimal: true, settingsOf });
    const [first] = await editor.open("app.py", CODE);
    expect(Object.keys(first ?? {}).sort()).toEqual(["code", "message", "range", "severity", "source", "text"]);
    expect((await editor.hover("app.py", "idle"))?.contents).toEqual({
      kind: "plaintext",
      value: "lib.idle\n\nIt has no purpose.",
    });
    expect(await editor.actions("app.py", "old")).toEqual([]);
    expect(editor.capabilities).toEqual({
      textDocumentSync: expect.anything(),
      hoverProvider: true,
      codeActionProvider: false,
    });
    expect([editor.registrations, wasAsked]).toEqual([[], false]);
  });

  test("but to apply edits gets fixes as commands", async () => {
    const capabilities = { workspace: { applyEdit: true } };
    const editor = await startEditor(project({ "lib.py": LIBRARY }), { capabilities }, { isMinimal: true });
    await editor.open("app.py", CODE);
    let after = "";
    editor.connection.onRequest(lsp.ApplyWorkspaceEditRequest.type, ({ edit }) => {
      after = editor.textAfter("app.py", { title: "", edit });
      return { applied: true };
    });
    const [command] = await editor.actions("app.py", "old");
    await editor.connection.sendRequest(lsp.ExecuteCommandRequest.type, command as unknown as lsp.Command);
    expect(after).toBe(CODE.replace("old", "new"));
  });
});

describe("workspace/configuration", () => {
  const capabilities = { workspace: { configuration: true, workspaceFolders: true } };

  test("gives each folder its own settings, from the first check on, and is asked again after a change", async () => {
    const root = project({ "a/lib.py": LIBRARY, "b/lib.py": LIBRARY });
    const workspaceFolders = ["a", "b"].map((name) => ({ name, uri: pathToFileURL(join(root, name)).href }));
    const settings: Record<string, unknown> = { a: { ignore: ["lib.old"] }, b: null };
    const settingsOf = ({ scopeUri = "", section }: lsp.ConfigurationItem) =>
      section === "sundown" && settings[scopeUri.slice(-1)];
    const initializationOptions = { ignore: ["lib.idle"] };
    const editor = await startEditor(root, { capabilities, workspaceFolders, initializationOptions }, { settingsOf });
    expect(await editor.open("a/app.py", CODE)).toMatchObject([{ text: "idle" }]);
    expect(await editor.open("b/app.py", CODE)).toMatchObject([{ text: "old" }]);
    settings.b = { ignore: ["lib.*"] };
    await editor.connection.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings: null });
    expect(await editor.next("b/app.py")).toEqual([]);
  });

  test("that the editor refuses leaves the checks running", async () => {
    const settingsOf = () => {
      throw new Error("No.");
    };
    const editor = await startEditor(project({ "lib.py": LIBRARY }), { capabilities }, { settingsOf });
    expect(await editor.open("app.py", CODE)).toHaveLength(2);
  });
});

test.each([
  ["link", "link", "real"],
  ["link", "real", "real"],
  ["real", "link", "real"],
  ["real", "real", "link"],
])(
  "a project opened as %s, with files under %s and installed from %s, is checked",
  async (folder, files, installed) => {
    const root = project({
      "real/pyproject.toml": "",
      "real/src/lib.py": LIBRARY,
      "real/.venv/pyvenv.cfg": "version = 3.13.0",
    });
    symlinkSync("real", join(root, "link"));
    writeFiles(root, { "real/.venv/lib/python3.13/site-packages/own.pth": join(root, installed, "src") });
    const editor = await startEditor(root, { rootUri: pathToFileURL(join(root, folder)).href });
    const app = `${files}/src/app.py`;
    expect(await editor.open(app, CODE)).toHaveLength(2);
    const [all] = await editor.actions(app, "old", ["source.fixAll"]);
    expect(editor.textAfter(app, all)).toBe(CODE.replace("old", "new"));
  },
);

describe("a notebook", () => {
  const capabilities = { notebookDocument: { synchronization: {} } };
  const notebookDocument = (editor: { uriOf(name: string): string }) => ({
    uri: editor.uriOf("book.ipynb"),
    version: 2,
  });
  const opened = async () => {
    const editor = await startEditor(project({ "lib.py": LIBRARY }), { capabilities });
    editor.openNotebook("book.ipynb", [
      { languageId: "markdown", text: "# lib.old()" },
      { languageId: "python", text: "%matplotlib inline\nimport lib\nfrom lib import old" },
      { languageId: "sql", text: "select lib.old() from x" },
      { languageId: "python", text: "!ls\nlib.old()" },
    ]);
    return editor;
  };

  test("has its findings on its cells, which share their names", async () => {
    const editor = await opened();
    expect(editor.capabilities.notebookDocumentSync).toBeDefined();
    const [sql, last] = await Promise.all([editor.next("book.ipynb#3"), editor.next("book.ipynb#4")]);
    expect(sql).toEqual([]);
    expect(last).toMatchObject([
      { text: "old", range: { start: { line: 1 } }, message: expect.stringMatching(/^lib.old/) },
    ]);
    expect((await editor.hover("book.ipynb#4", "old"))?.contents).toMatchObject({
      value: expect.stringContaining("`new`"),
    });
    const [one, all] = await editor.actions("book.ipynb#4", "old");
    expect(editor.textAfter("book.ipynb#4", one)).toBe("!ls\nlib.new()");
    expect(editor.textAfter("book.ipynb#4", all)).toBe("!ls\nlib.new()");
    expect(editor.textAfter("book.ipynb#2", all)).toMatch(/^%matplotlib inline\nimport lib\nfrom lib import new/);
  });

  test("is checked again when a cell is edited or deleted, and cleared when it closes", async () => {
    const editor = await opened();
    const [first, last] = [editor.uriOf("book.ipynb#2"), editor.uriOf("book.ipynb#4")];
    const change = (cells: lsp.NotebookDocumentChangeEvent["cells"]) => {
      const params = { notebookDocument: notebookDocument(editor), change: { cells } };
      void editor.connection.sendNotification(lsp.DidChangeNotebookDocumentNotification.type, params);
      return editor.next("book.ipynb#4");
    };
    const retyped = (uri: string, version: number, text: string) =>
      change({ textContent: [{ document: { uri, version }, changes: [{ text }] }] });
    await editor.next("book.ipynb#4");
    expect(await retyped(first, 2, "import os as lib")).toEqual([]);
    expect(await retyped(first, 3, "import lib")).toHaveLength(1);
    expect(await change({ structure: { array: { start: 1, deleteCount: 1 }, didClose: [{ uri: first }] } })).toEqual(
      [],
    );
    expect(await retyped(last, 2, "import lib; lib.idle()")).toHaveLength(1);
    const params = { notebookDocument: notebookDocument(editor), cellTextDocuments: [{ uri: last }] };
    void editor.connection.sendNotification(lsp.DidCloseNotebookDocumentNotification.type, params);
    expect(await editor.next("book.ipynb#4")).toEqual([]);
  });
});
