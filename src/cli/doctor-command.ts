import type { Command } from "commander";
import type { CheckOptions } from "../workspace/options.ts";
import { addEnvironmentOptions } from "./check-command.ts";

export function addDoctorCommand(program: Command): void {
  const command = program
    .command("doctor")
    .summary("show the environment and settings that a check uses")
    .description(
      "Show what `sundown check` uses here: the environment and why it was chosen, the settings file, the import roots, the missing packages, the registries and the cache.",
    )
    .argument("[paths...]", "the files and folders that would be checked (default: the working folder)");
  addEnvironmentOptions(command).action(async (paths: string[], flags: CheckOptions) => {
    const { doctorAction } = await import("./doctor-action.ts");
    await doctorAction({ ...flags, paths });
  });
}
