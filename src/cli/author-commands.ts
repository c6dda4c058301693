import { type Command, InvalidArgumentError, Option } from "commander";
import { MARKUPS, PAGES, REGISTRY_FORMATS } from "../registry/format-names.ts";

const collect = (value: string, before: string[] = []): string[] => [...before, value];

const FILES = [
  "[files...]",
  "registries in any format, or folders of them (default: the project's deprecations.toml)",
] as const;
const OUTPUT = ["--output <file>", "write to a file, and not to standard output"] as const;
const PLAIN = ["--plain", 'in CSV and TSV, write 3.10 for a program, and not ="3.10" for a spreadsheet'] as const;
const PROJECT_VERSION = [
  "--project-version <version>",
  "the project's version, which says what is removed already",
] as const;

/** With no default, the ending of the output file chooses. */
function format(choices: readonly string[], usual: string): Option {
  const help = `what to write (default: as the ending of --output says, else ${usual})`;
  const synonyms: Record<string, string> = { md: "markdown", rest: "rst", restructuredtext: "rst" };
  return new Option("--format <name>", help).choices(choices).argParser((given) => {
    const name = given.toLowerCase().replace("_", "-");
    const chosen = choices.find((each) => each === name || each === synonyms[name]);
    if (chosen === undefined) throw new InvalidArgumentError(`The formats are: ${choices.join(", ")}.`);
    return chosen;
  });
}

function withEnvironment(command: Command): Command {
  return command
    .option("--python <path>", "interpreter or virtual environment (default: the active one, .venv, python3)")
    .option("--search-path <dir>", "another import root; repeatable", collect);
}

/** The commands for a library's authors. Each loads its code only when it runs. */
export function addAuthorCommands(program: Command): void {
  // Or the program would take the `--version` of `registry render` for its own.
  program.enablePositionalOptions();
  addList(program);
  const registry = program
    .command("registry")
    .description("validate, export, render and verify a registry of deprecations");
  addValidate(registry);
  addExport(registry);
  addRender(registry);
  addVerify(registry);
  registry
    .command("schema")
    .description("print the JSON Schema of deprecations.toml, for editors")
    .option("--published", "print that of the published deprecations.json instead")
    .option(...OUTPUT)
    .action(async (flags) => (await import("./registry-actions.ts")).schemaAction(flags));
  registry
    .command("sphinx", { hidden: true })
    .description("answer the Sphinx extension, which writes its request to standard input")
    .argument("[file]")
    .action(async (file) => (await import("./sphinx-action.ts")).sphinxAction(file));
  addDiff(program);
}

function addList(program: Command): void {
  withEnvironment(program.command("list"))
    .summary("list every deprecation that a package declares")
    .description("List the deprecations in a package's code, Sphinx sources, C headers and registry.")
    .argument("<package>", "the name of an installed package, or a file or folder")
    .argument("[documents...]", "more Sphinx sources and C headers, or folders of them")
    .addOption(format(["table", ...REGISTRY_FORMATS], "table"))
    .option(...OUTPUT)
    .option(...PLAIN)
    .option("--private", "include names that begin with an underscore")
    .option("--no-registry", "leave out the package's own registry")
    .option(...PROJECT_VERSION)
    .addHelpText("after", "\nStart a registry:\n  sundown list src/oven --output src/oven/deprecations.toml")
    .action(async (spec, documents, flags) => (await import("./list-action.ts")).listAction(spec, documents, flags));
}

function addValidate(registry: Command): void {
  registry
    .command("validate")
    .description("report every fault of a registry, with its line and its mend")
    .argument(...FILES)
    .option("--strict", "exit with 1 on a warning, such as an unknown field")
    .addHelpText("after", "\nExit status: 0 valid, 1 warnings with --strict, 2 faulty or unreadable.")
    .action(async (files, flags) => {
      process.exitCode = (await import("./registry-actions.ts")).validateAction(files, flags);
    });
}

function addExport(registry: Command): void {
  registry
    .command("export")
    .description("write a registry in another format, and say what that cannot hold")
    .argument(...FILES)
    .addOption(format(REGISTRY_FORMATS, "json"))
    .option(...OUTPUT)
    .option(...PLAIN)
    .option(...PROJECT_VERSION)
    .action(async (files, flags) => (await import("./registry-actions.ts")).exportAction(files, flags));
}

function addRender(registry: Command): void {
  registry
    .command("render")
    .description("write notices, or a page of deprecations or removals, grouped by version")
    .argument(...FILES)
    .addOption(format(MARKUPS, "markdown"))
    .addOption(new Option("--page <name>", "full notices, or a table a version").choices(PAGES).default("notices"))
    .option("--id <id>", "only this entry or target, without headings; repeatable", collect)
    .option("--version <range>", "only this version, a range such as '>=2,<3', or a word such as tbd")
    .option("--domain <name>", "only py, c, envvar, program or none; repeatable", collect)
    .option(...OUTPUT)
    .option(...PROJECT_VERSION)
    .action(async (files, flags) => (await import("./registry-actions.ts")).renderAction(files, flags));
}

function addVerify(registry: Command): void {
  withEnvironment(registry.command("verify"))
    .description("check that a registry and its code agree")
    .argument(...FILES)
    .option("--package <name|path>", "the code (default: what the entries name, beside the registry or installed)")
    .option("--allow <file>", "allowed exceptions: on each line an optional kind, then a name, an id or a glob")
    .option("--runtime", "also run each entry's example, and check its warning")
    .option("--timeout <seconds>", "the time limit of one example", "30")
    .option(...PROJECT_VERSION)
    .addOption(format(["text", "json"], "text"))
    .option(...OUTPUT)
    .addHelpText("after", "\nExit status: 0 they agree, 1 they do not, 2 the run itself failed.")
    .action(async (files, flags) => {
      process.exitCode = await (await import("./verify-action.ts")).verifyAction(files, flags);
    });
}

function addDiff(program: Command): void {
  withEnvironment(program.command("diff"))
    .summary("show what a new version of a package deprecates and removes")
    .description(
      "Compare two versions of a package: what is newly deprecated, and what is removed with or without a deprecation.",
    )
    .argument("<old>", "a folder or file, the name of an installed package, or a Python with --package")
    .argument("<new>", "the same, for the later version")
    .option("--package <name>", "which package, where a folder or a Python holds several")
    .option("--old-version <version>", "its number, if the code does not say")
    .option("--new-version <version>", "its number, if the code does not say")
    .option("--no-registry", "go by the code alone, and leave out the registries of the two")
    .addOption(format(["text", ...REGISTRY_FORMATS], "text"))
    .option(...OUTPUT)
    .option(...PLAIN)
    .addHelpText(
      "after",
      "\nExit status: 0, or 1 if something was removed without a deprecation, 2 the run itself failed.",
    )
    .action(async (older, newer, flags) => {
      process.exitCode = (await import("./diff-action.ts")).diffAction(older, newer, flags);
    });
}
