/** The command that the Sphinx extension runs once it has read every page. */
import { text } from "node:stream/consumers";
import { answerBuild, BUILD_REQUEST } from "../audit/list/sphinx-build.ts";
import { InputError } from "../model/errors.ts";
import { parseJson } from "../registry/documents.ts";
import { joinRegistries, loadRegistries } from "../registry/gather.ts";
import { emit } from "./terminal.ts";

export async function sphinxAction(file: string | undefined): Promise<void> {
  const request = BUILD_REQUEST.safeParse(parseJson(await text(process.stdin), "standard input").root).data;
  if (!request)
    throw new InputError("The request of the Sphinx extension is not understood. Install the same version of both.");
  const registry = joinRegistries(loadRegistries(file === undefined ? [] : [file]));
  emit(JSON.stringify(answerBuild(request, registry)), null);
}
