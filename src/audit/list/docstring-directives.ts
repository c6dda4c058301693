/** Finds the directives with options in a library's docstrings, where autodoc would find them. */
import { docstringsIn } from "../../catalog/docstrings/locate.ts";
import { optionsAt } from "../../catalog/docstrings/options.ts";
import { linesOf } from "../../catalog/docstrings/sections.ts";
import { qualifiedName, type Target } from "../../model/deprecation.ts";
import { LineMap } from "../../model/line-map.ts";
import { subjectOf } from "../inventory/overlap.ts";
import type { Library } from "../library/library.ts";
import { lookUp } from "../library/lookup.ts";
import { publicPathOf } from "../library/public-api.ts";
import type { LocatedDirective } from "./directive-entries.ts";
import { directivesAmong } from "./sphinx-sources.ts";

/** Every directive with options has this one. It only decides which files and docstrings are worth reading. */
const HAS_REASON = /:reason:/;

export function docstringDirectives(library: Library): LocatedDirective[] {
  const { sources } = library.catalog;
  return library.modules.flatMap(({ name: module, source: file }) => {
    const text = file === null ? "" : sources.text(file);
    if (file === null || !HAS_REASON.test(text)) return [];
    const lineMap = new LineMap(text);
    return docstringsIn(sources.file(file), HAS_REASON).flatMap((docstring) => {
      const lines = linesOf(docstring.text);
      return directivesAmong(lines).flatMap((index) => {
        const directive = optionsAt(lines, index);
        const source = { file, line: lineMap.lineAt(docstring.start) + index };
        return directive ? [{ ...directive, source, owners: [ownerOf(library, module, docstring)] }] : [];
      });
    });
  });
}

function ownerOf(library: Library, module: string, { name, kind }: { name: string; kind: string }): Target {
  if (name === "") return { domain: "py", module, name, kind: "module" };
  const defined = { module, name: subjectOf(name) };
  const found = lookUp(library.catalog.namespaces, qualifiedName(defined));
  return { domain: "py", ...publicPathOf(library, defined), kind: found.state === "present" ? found.kind : kind };
}
