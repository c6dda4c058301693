import { type Command, Option } from "commander";
import { RULES } from "../model/finding.ts";
import { FORMAT_NAMES } from "../workspace/workspace.ts";
import type { CheckFlags } from "./check-action.ts";

const collect = (value: string, before: string[] = []): string[] => [...before, value];

const RULES_HELP = Object.entries(RULES)
  .map(([name, { on, meaning }]) => `  ${name.padEnd(17)}${on ? "on " : "off"}  ${meaning}`)
  .join("\n");

const EPILOGUE = `
Rules:
${RULES_HELP}

Examples:
  sundown check                                  Check the working folder
  sundown check --python-version 3.14            See what a newer Python changes
  sundown check --upgrade django==5.2            See what a newer library breaks
  sundown check --removed-by django=6.0          Only what stops working by then
  sundown check --diff                           Preview the safe fixes

Silence one line with "# sundown: ignore". Settings go in [tool.sundown] of
pyproject.toml, or in sundown.toml, under the names of the flags.

Exit status: 0 no findings, 1 findings, 2 the run itself failed.`;

/** The flags that say which Python and which packages are meant. */
export function addEnvironmentOptions(command: Command): Command {
  return command
    .option("--python <path>", "interpreter or environment (default: the active one, the project's, python3)")
    .option("--python-version <X.Y>", "Python version to check against (default: the environment's)")
    .option("--search-path <dir>", "another import root; repeatable", collect)
    .option("--registry <file>", "another registry of deprecations; repeatable", collect);
}

export function addCheckCommand(program: Command): void {
  const command = program
    .command("check")
    .summary("find uses of deprecated and removed APIs")
    .description("Find every use of a deprecated or removed API in Python files, notebooks and C extensions.")
    .argument("[paths...]", "files and folders to check (default: the working folder)")
    .optionsGroup("Environment:");
  addEnvironmentOptions(command)
    .option("--upgrade <what>", "check as if this wheel, folder, environment or requirement were installed", collect)
    .optionsGroup("What to report:")
    .option("--select <rule>", "turn a rule on; repeatable", collect)
    .option("--skip <rule>", "turn a rule off; repeatable", collect)
    .option("--ignore <glob>", "leave out these qualified names, such as 'myapp.*'", collect)
    .option("--only <glob>", "report only these qualified names", collect)
    .option("--exclude <glob>", "leave out these paths", collect)
    .option("--force-exclude", "leave out excluded paths even when they are named")
    .option("--removed-by <pkg=version>", "only what will be gone by then, such as python=3.15", collect)
    .option("--possible", "also report what depends on something unknown")
    .option("--show-suppressed", "also report suppressed findings, with the reason")
    .option("--baseline <file>", "fail only on findings that this file does not record")
    .option("--update-baseline", "record the current findings in the baseline")
    .optionsGroup("Output:")
    .option("--format <name>", `${FORMAT_NAMES.join(", ")} (default: full)`)
    .option("--output <file>", "write the findings to a file")
    .option("--exit-zero", "exit with 0 even when there are findings")
    .optionsGroup("Fixes:")
    .option("--fix", "apply the safe fixes")
    .option("--unsafe-fixes", "with --fix or --diff, include those that may change behaviour")
    .addOption(new Option("--diff", "print the fixes as a diff, and change nothing").conflicts("updateBaseline"))
    .optionsGroup("Running:")
    .option("--stdin-filename <path>", "check standard input as if it were this file")
    .option("--jobs <n>", "use at most this many threads", (value) => (/^\d+$/.test(value) ? Number(value) : value))
    .option("--no-cache", "neither read nor write the cache")
    .option("--exhaustive", "examine every node: slower, with the same findings")
    .addHelpText("after", EPILOGUE)
    .action(async (paths: string[], flags: CheckFlags) => {
      const { checkAction } = await import("./check-action.ts");
      // Commander makes `cache` true by default, which would overrule the settings file.
      process.exitCode = await checkAction({ ...flags, paths, cache: flags.cache ? undefined : false });
    });
}
