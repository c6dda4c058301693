import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { median } from "./measure.ts";
import { withStatementInFunction } from "./projects.ts";
import { COMMAND } from "./tools.ts";

const KEYSTROKES = 15;

/** The median time in milliseconds from a change inside a function of an open file to that file's diagnostics. */
export async function keystrokeLatency(root: string, path: string, python: string, cache: string): Promise<number> {
  const server = spawn(process.execPath, [COMMAND, "server", "--stdio"], {
    env: { ...process.env, XDG_CACHE_HOME: cache },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = lsp.createProtocolConnection(server.stdout, server.stdin);
  const diagnostics = (): Promise<unknown> =>
    new Promise((resolve) => connection.onNotification(lsp.PublishDiagnosticsNotification.type, resolve));
  try {
    connection.listen();
    await connection.sendRequest(lsp.InitializeRequest.type, {
      processId: null,
      rootUri: pathToFileURL(root).href,
      capabilities: {},
      initializationOptions: { python },
    });
    const [uri, text] = [pathToFileURL(path).href, readFileSync(path, "utf8")];
    const textDocument = { uri, languageId: "python", version: 0, text };
    await connection.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
    await diagnostics();
    const times: number[] = [];
    for (let version = 1; version <= KEYSTROKES; version++) {
      const contentChanges = [{ text: withStatementInFunction(text, `${"x".repeat(version)} = 0`) }];
      const start = performance.now();
      await connection.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
        textDocument: { uri, version },
        contentChanges,
      });
      await diagnostics();
      times.push(performance.now() - start);
    }
    return median(times);
  } finally {
    connection.dispose();
    server.kill();
  }
}
