import type { Command } from "commander";
import { InputError } from "../model/errors.ts";
import { printableLines } from "../model/printable.ts";
import type { CheckOptions } from "../workspace/options.ts";
import { addEnvironmentOptions } from "./check-command.ts";
import { emit } from "./terminal.ts";

export function addExplainCommand(program: Command): void {
  const command = program
    .command("explain")
    .summary("show the notice, timetable and replacement of one API")
    .description(
      "Show the notice, the timetable and the replacement of a Python name, a C name or an environment variable.",
    )
    .argument("<name>", "a qualified name such as datetime.datetime.utcnow, or a parameter: 're.sub(count)'");
  addEnvironmentOptions(command).action(async (given: string, flags: CheckOptions) => {
    const [{ explain }, { formatExplanation }, { openEnvironment }] = await Promise.all([
      import("../run/explain.ts"),
      import("../report/explanation.ts"),
      import("../workspace/open.ts"),
    ]);
    const asked = given.trim();
    if (asked === "") throw new InputError("Give a name, such as datetime.datetime.utcnow.");
    const { name, deprecations, isFound, similar, version } = explain(openEnvironment(flags), asked);
    if (deprecations.length === 0 && !isFound) throw new InputError(`${name}: ${whyUnknown(name, similar)}`);
    const text =
      deprecations.length > 0
        ? formatExplanation(name, deprecations, version)
        : `${asked} is not deprecated, as far as Sundown can tell.\n`;
    emit(printableLines(text), null);
  });
}

function whyUnknown(name: string, similar: string[]): string {
  const hint = similar.length > 0 ? ` Did you mean ${similar.slice(0, 5).join(", ")}?` : "";
  if (name.includes("."))
    return `no such name is known.${hint || " Check its spelling, and name the environment that has its package with --python."}`;
  // C names and environment variables are known only from registries, so one that is not listed may well exist.
  return `no module or built-in has this name, and no registry lists it.${hint || " A Python name needs its module, as in os.popen."}`;
}
