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
    .argument("<name>", "a qualified name, such as datetime.datetime.utcnow");
  addEnvironmentOptions(command).action(async (given: string, flags: CheckOptions) => {
    const [{ explain }, { formatExplanation }, { openEnvironment }] = await Promise.all([
      import("../run/explain.ts"),
      import("../report/explanation.ts"),
      import("../workspace/open.ts"),
    ]);
    const name = given.trim().replace(/\(\)$/, "");
    const workspace = openEnvironment(flags);
    const { knowns, isFound, similar } = explain(workspace, name);
    if (knowns.length === 0 && !isFound) {
      const hint =
        similar.length > 0
          ? `Did you mean ${similar.slice(0, 5).join(", ")}?`
          : "Give the qualified name, and with --python the environment that has its package.";
      throw new InputError(`${name}: no such name is known. ${hint}`);
    }
    emit(
      printableLines(
        knowns.length > 0
          ? formatExplanation(knowns, workspace.pythonVersion)
          : `${name} is not deprecated, as far as Sundown can tell.\n`,
      ),
      null,
    );
  });
}
