/** The editor's documents as the files that Sundown checks. A notebook is one file, and each of its cells a document. */
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { type Connection, NotebookCellKind, NotebookDocuments, TextDocuments } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { LineMap } from "../model/line-map.ts";
import { inDiskCase } from "../workspace/disk.ts";
import { isCSource, isNotebook, isPythonSource } from "../workspace/source-kinds.ts";

/** A document as it was at one moment. */
export interface OpenDocument {
  uri: string;
  version: number;
  text: string;
  lines: LineMap;
  /** In a notebook, its number among the cells, as findings give it. */
  cell?: number;
}

export interface OpenFile {
  path: string;
  /** For a notebook, JSON that holds its cells. */
  text: string;
  documents: OpenDocument[];
}

export function pathOf(uri: string): string | undefined {
  try {
    // VS Code writes a drive letter in lower case, and Python in upper case.
    return inDiskCase(resolve(fileURLToPath(uri)));
  } catch {
    // A buffer that has no name yet, or a file on another host.
    return undefined;
  }
}

export class OpenFiles {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly notebooks = new NotebookDocuments(TextDocument);
  private readonly notebookUris = new Set<string>();

  listen(connection: Connection, onChange: () => void, onClose: (uri: string) => void): void {
    const { documents, notebooks, notebookUris } = this;
    for (const each of [documents, notebooks.cellTextDocuments]) {
      each.onDidChangeContent(onChange);
      each.onDidClose(({ document }) => onClose(document.uri));
    }
    documents.onDidSave(onChange);
    notebooks.onDidOpen(({ uri }) => notebookUris.add(uri));
    notebooks.onDidClose(({ uri }) => notebookUris.delete(uri));
    notebooks.onDidChange(onChange);
    documents.listen(connection);
    notebooks.listen(connection);
  }

  all(): OpenFile[] {
    const files = this.documents.all().flatMap((document) => {
      const path = pathOf(document.uri);
      const copy = copyOf(document);
      return path && isCode(path, document.languageId) ? [{ path, text: copy.text, documents: [copy] }] : [];
    });
    return [...files, ...[...this.notebookUris].flatMap((uri) => this.notebook(uri) ?? [])];
  }

  /** Whether the editor still has the document, and has not changed it. */
  isCurrent({ uri, version }: OpenDocument): boolean {
    return (this.documents.get(uri) ?? this.notebooks.cellTextDocuments.get(uri))?.version === version;
  }

  private notebook(uri: string): OpenFile | undefined {
    const path = pathOf(uri);
    if (!path || !isNotebook(path)) return undefined;
    const inEditor = (this.notebooks.getNotebookDocument(uri)?.cells ?? []).flatMap((cell) =>
      cell.kind === NotebookCellKind.Code ? (this.notebooks.getCellTextDocument(cell) ?? []) : [],
    );
    const cells = inEditor.map((cell) => ({
      cell_type: "code",
      metadata: { vscode: { languageId: cell.languageId } },
      source: cell.getText(),
    }));
    const documents = inEditor.map((cell, index) => ({ ...copyOf(cell), cell: index + 1 }));
    return { path, text: JSON.stringify({ cells }), documents };
  }
}

function isCode(path: string, languageId: string): boolean {
  return isPythonSource(path) || isCSource(path) || (languageId === "python" && !/\.(?:toml|ipynb)$/.test(path));
}

function copyOf(document: TextDocument): OpenDocument {
  const text = document.getText();
  return { uri: document.uri, version: document.version, text, lines: new LineMap(text) };
}
