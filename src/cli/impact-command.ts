import { type Command, Option } from "commander";
import { addEnvironmentOptions } from "./check-command.ts";

const collect = (value: string, before: string[] = []): string[] => [...before, value];

const EPILOGUE = `
Examples:
  sundown impact ../users/* --upgrade .               Whom this checkout would break
  sundown impact ../users/* --remove oven.preheat     Who still uses one API
  sundown impact ../users/* --remove 'oven.bake(fan)' Who passes one argument

Exit status: 0 nothing breaks, 1 something does, 2 no project could be checked.`;

export function addImpactCommand(program: Command): void {
  const command = program
    .command("impact")
    .summary("show whom a change to a library would break")
    .description("Check several projects against a change to a library, and count what breaks by API and by project.")
    .argument("<projects...>", "the folder of each project")
    .option("--upgrade <what>", "the new version: a wheel, a folder, an environment or a requirement", collect)
    .option("--remove <name>", "the qualified name of an API, or name(parameter); repeatable", collect);
  addEnvironmentOptions(command)
    .addOption(new Option("--format <name>", "what to write").choices(["text", "json"]).default("text"))
    .option("--output <file>", "write to a file, and not to standard output")
    .addHelpText("after", EPILOGUE)
    .action(async (projects: string[], flags) => {
      process.exitCode = await (await import("./impact-action.ts")).impactAction(projects, flags);
    });
}
