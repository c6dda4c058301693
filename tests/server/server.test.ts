import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { LIBRARY } from "../support/library.ts";
import { project, sundown, writeFiles } from "../support/project.ts";
import { startEditor } from "./editor.ts";

const STRUCK = [lsp.DiagnosticTag.Deprecated];
const withLibrary = (files: Record<string, string> = {}) => project({ "lib.py": LIBRARY, ...files });

describe("diagnostics", () => {
  test("follow the unsaved text, and go when the file closes", async () => {
    const editor = await startEditor(withLibrary({ "app.py": "import lib\nlib.idle()\n" }));
    expect(await editor.open("app.py", "import lib\nlib.new()\n")).toEqual([]);
    editor.replace("app.py", "new", "old");
    expect(await editor.next("app.py")).toMatchObject([
      { text: "old", code: "deprecated", source: "sundown", severity: lsp.DiagnosticSeverity.Warning, tags: STRUCK },
    ]);
    editor.close("app.py");
    expect(await editor.next("app.py")).toEqual([]);
  });

  test("strike through a deprecated argument, and never its function", async () => {
    const warns = `import warnings
def scale(x, by=None):
    if by is None:
        warnings.warn("Pass by.", DeprecationWarning, stacklevel=2)
`;
    const editor = await startEditor(withLibrary({ "warns.py": warns }));
    const code = "import lib, warns\nlib.draw([])\nlib.draw([], quiet=True)\nwarns.scale(1)\n";
    expect(await editor.open("app.py", code)).toMatchObject([
      { text: expect.stringMatching(/^quiet/), tags: STRUCK },
      { text: "scale", tags: [] },
    ]);
  });

  test("count UTF-16 units, in a file with CRLF and a name that needs encoding", async () => {
    const editor = await startEditor(withLibrary());
    const [name, code] = ["données 😀.py", 'import lib\r\né = "😀e\u0301日本😀"; lib.old()\r\n'];
    expect(await editor.open(name, code)).toMatchObject([
      { text: "old", range: { start: { line: 1, character: 20 } } },
    ]);
    const [fix] = await editor.actions(name, "old");
    expect(editor.textAfter(name, fix)).toBe(code.replace("old", "new"));
  });

  test("of a dependent change with its import, unsaved or on the disk", async () => {
    const root = withLibrary();
    const editor = await startEditor(root);
    const mark = '@deprecated("Going.")\ndef new';
    expect(await editor.open("app.py", "import lib\nlib.new()\n")).toEqual([]);
    await editor.open("lib.py", LIBRARY);
    editor.replace("lib.py", "def new", mark);
    expect(await editor.next("app.py")).toMatchObject([{ text: "new", message: "lib.new: Going." }]);
    editor.close("lib.py");
    expect(await editor.next("app.py")).toEqual([]);
    writeFiles(root, { "lib.py": LIBRARY.replace("def new", mark) });
    editor.changedOnDisk("lib.py");
    expect(await editor.next("app.py")).toMatchObject([{ text: "new" }]);
  });

  test("stay while a line is half typed", async () => {
    const editor = await startEditor(withLibrary());
    const found = await editor.open("app.py", "import lib\nlib.old()\nx = lib.\n");
    expect(found).toMatchObject([{ text: "old" }, { code: "unchecked", tags: [] }]);
  });

  test("leave out what is excluded, what the baseline records, and installed code", async () => {
    const use = "import lib\nlib.old()\n";
    const root = withLibrary({
      "sundown.toml": 'exclude = ["vendor"]\nbaseline = "known.json"',
      "app.py": use,
      ".venv/pyvenv.cfg": "version = 3.12.1",
      ".venv/lib/python3.12/site-packages/other.py": "",
    });
    expect(sundown(root, ["check", "--update-baseline"]).status).toBe(0);
    const editor = await startEditor(root, { initializationOptions: { python: ".venv" } });
    expect(await editor.open("app.py", `${use}lib.idle()\n`)).toMatchObject([{ text: "idle" }]);
    expect(await editor.open("vendor/deep/a.py", use)).toEqual([]);
    expect(await editor.open(".venv/lib/python3.12/site-packages/other.py", use)).toEqual([]);
    expect(editor.messages).toEqual([]);
  });
});

test("hover gives the notice, with a library's markup as plain text", async () => {
  const editor = await startEditor(withLibrary({ "lib.py": LIBRARY.replace("no purpose", "![a](b) <img>") }));
  await editor.open("app.py", "import lib\nlib.old()\nlib.idle()\nlib.new()\n");
  expect((await editor.hover("app.py", "old"))?.contents).toEqual({
    kind: "markdown",
    value: "**`lib.old`**\n\nUse `new` instead. It will be removed in version 3.0.",
  });
  expect((await editor.hover("app.py", "idle"))?.contents).toMatchObject({
    value: expect.stringContaining(String.raw`It has \!\[a\](b) \<img\>.`),
  });
  expect(await editor.hover("app.py", "new")).toBeNull();
});

describe("fixes", () => {
  const code = "import lib\nlib.old(lib.old(1))\n\nlib.idle()\nlib.old(2)\n";

  test("mend one use or all, for the latest text, and write nothing", async () => {
    const root = withLibrary({ "app.py": "" });
    const editor = await startEditor(root);
    await editor.open("app.py", code.replace("old(2)", "new(2)"));
    editor.replace("app.py", "new", "old");
    const [one, all] = await editor.actions("app.py", "old");
    expect([one?.kind, one?.isPreferred, all?.kind]).toEqual(["quickfix", true, "source.fixAll.sundown"]);
    expect(editor.textAfter("app.py", one)).toBe(code.replace("old(2)", "new(2)"));
    expect(editor.textAfter("app.py", all)).toBe(code.replaceAll("old", "new"));
    expect(await editor.actions("app.py", "idle")).toEqual([]);
    expect(readFileSync(join(root, "app.py"), "utf8")).toBe("");
  });

  test("are all made on saving, wherever the cursor is, and keep a byte-order mark", async () => {
    const editor = await startEditor(withLibrary());
    await editor.open("app.py", `\ufeff${code}`);
    const actions = await editor.actions("app.py", "import", ["source.fixAll"]);
    expect(actions.map((each) => editor.textAfter("app.py", each))).toEqual([`\ufeff${code.replaceAll("old", "new")}`]);
  });

  test("are all worked out only once chosen, when the editor can ask for that", async () => {
    const capabilities = { textDocument: { codeAction: { resolveSupport: { properties: ["edit"] } } } };
    const editor = await startEditor(withLibrary(), { capabilities });
    await editor.open("app.py", code);
    const [, all] = await editor.actions("app.py", "old");
    expect(all).not.toHaveProperty("edit");
    const resolved = await editor.connection.sendRequest(lsp.CodeActionResolveRequest.type, all as lsp.CodeAction);
    expect(editor.textAfter("app.py", resolved)).toBe(code.replaceAll("old", "new"));
  });
});

describe("settings", () => {
  const code = "import lib\nlib.old()\nlib.idle()\n";

  test("are reloaded when their file changes, and a fault in them is told once", async () => {
    const root = withLibrary();
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const editor = await startEditor(root, { capabilities });
    const save = (text: string) => {
      writeFiles(root, { "sundown.toml": text });
      editor.changedOnDisk("sundown.toml");
      return editor.next("app.py");
    };
    expect(await editor.open("app.py", code)).toHaveLength(2);
    expect(editor.registrations).toMatchObject([{ method: "workspace/didChangeWatchedFiles" }]);
    await save('ignor = ["lib.old"]');
    await save('ignor = ["lib.old"]');
    expect(editor.messages).toEqual([expect.stringMatching(/sundown.toml: .*"ignore"/)]);
    expect(await save('ignore = ["lib.old"]')).toMatchObject([{ text: "idle" }]);
  });

  test("from the editor win over the file's, and can change", async () => {
    const root = withLibrary({ "sundown.toml": 'only = ["lib.old"]' });
    const editor = await startEditor(root, { initializationOptions: { only: ["lib.idle"], python: null } });
    expect(await editor.open("app.py", code)).toMatchObject([{ text: "idle" }]);
    const settings = { sundown: { "python-version": "3.13" } };
    await editor.connection.sendNotification(lsp.DidChangeConfigurationNotification.type, { settings });
    expect(await editor.next("app.py")).toMatchObject([{ text: "old" }]);
  });

  test("that are faulty in one project leave another checked", async () => {
    const editor = await startEditor(withLibrary({ "broken/sundown.toml": "[" }));
    expect(await editor.open("broken/a.py", code)).toEqual([]);
    expect(await editor.open("app.py", code)).toHaveLength(2);
    expect(editor.messages).toEqual([expect.stringContaining("broken/sundown.toml:1")]);
  });
});

test("passes over buffers that are not files, and exits with 0 when asked to", async () => {
  const editor = await startEditor(withLibrary());
  for (const uri of ["untitled:Untitled-1", "file:///a%2Fb.py"]) {
    const textDocument = { uri, languageId: "python", version: 1, text: "" };
    await editor.connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
  }
  expect(await editor.open("app.py", "import lib\nlib.old()\n")).toHaveLength(1);
  await editor.connection.sendRequest(lsp.ShutdownRequest.type);
  await editor.connection.sendNotification(lsp.ExitNotification.type);
  expect(await editor.exited).toBe(0);
});
