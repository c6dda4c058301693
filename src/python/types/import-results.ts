import {
  type ImplicitImport,
  type ImportResult,
  ImportType,
} from "@zzzen/pyright-internal/dist/analyzer/importResult.js";
import { Uri } from "@zzzen/pyright-internal/dist/common/uri/uri.js";
import type { ModuleImport } from "@zzzen/pyright-internal/dist/parser/parser.js";
import { memo } from "../../model/maps.ts";
import { fileOf, type Module, type Modules } from "../index/modules.ts";
import type { ParseNode } from "../syntax/nodes.ts";

const CASE_SENSITIVE = { isCaseSensitive: () => true };

/** Puts what `Modules` finds into the form that Pyright's binder reads. */
export class ImportResults {
  private readonly uris = new Map<string, Uri>();
  private readonly paths = new Map<string, string>();

  constructor(private readonly modules: Modules) {}

  uriOf(path: string): Uri {
    return memo(this.uris, path, () => {
      const uri = Uri.file(path, CASE_SENSITIVE);
      this.paths.set(uri.key, path);
      return uri;
    });
  }

  pathOf(uri: Uri): string | undefined {
    return this.paths.get(uri.key);
  }

  /** The result, and the node that it belongs on: `import a.b` also imports `a`, which goes on that name. */
  resolve(
    { nameNode, leadingDots, nameParts, importedSymbols }: ModuleImport,
    importer: Module,
  ): [ParseNode, ImportResult] {
    const dots = ".".repeat(leadingDots);
    const prefixes = nameParts.length > 0 ? nameParts.map((_, index) => nameParts.slice(0, index + 1).join(".")) : [""];
    const chain = prefixes.map((prefix) => this.modules.resolve(dots + prefix, importer));
    const module = chain.at(-1);
    const file = module && fileOf(module);
    const result: ImportResult = {
      importName: dots + nameParts.join("."),
      isRelative: leadingDots > 0,
      isImportFound: module !== undefined,
      isPartlyResolved: false,
      isNamespacePackage: module?.isNamespace ?? false,
      isInitFilePresent: false,
      isStubPackage: false,
      importType: ImportType.Local,
      resolvedUris: chain.map((each) => this.uriOfModule(each)),
      isStubFile: Boolean(module?.stub),
      isNativeLib: module !== undefined && !file && !module.isNamespace,
      filteredImplicitImports: module && importedSymbols && this.submodules(module, importedSymbols),
    };
    const isWhole = nameParts.length === nameNode.d.nameParts.length;
    return [isWhole ? nameNode : (nameNode.d.nameParts[nameParts.length - 1] ?? nameNode), result];
  }

  private uriOfModule(module: Module | undefined): Uri {
    const file = module && fileOf(module);
    return file ? this.uriOf(file) : Uri.empty();
  }

  /** No names stands for a star import. */
  private submodules(parent: Module, names: Set<string>): Map<string, ImplicitImport> {
    const children =
      names.size > 0
        ? [...names].flatMap((name) => this.modules.child(parent, name) ?? [])
        : this.modules.submodules(parent);
    return new Map(
      children.map((child) => {
        const name = child.name.slice(child.name.lastIndexOf(".") + 1);
        return [name, { name, uri: this.uriOfModule(child), isStubFile: child.stub !== null, isNativeLib: false }];
      }),
    );
  }
}
