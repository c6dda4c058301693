#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { Command, CommanderError } from "commander";
import { causeOf, InputError } from "../model/errors.ts";
import { sundownVersion } from "../workspace/assets.ts";
import { addAuthorCommands } from "./author-commands.ts";
import { addCheckCommand } from "./check-command.ts";
import { addDoctorCommand } from "./doctor-command.ts";
import { addExplainCommand } from "./explain-command.ts";
import { addImpactCommand } from "./impact-command.ts";
import { addServerCommand } from "./server-command.ts";
import { note } from "./terminal.ts";

const RUN_FAILED = 2;

// Most trees die young, which V8 should not guess otherwise, and they die in a young generation of full size.
setFlagsFromString("--no-allocation-site-pretenuring");
setFlagsFromString("--semi-space-growth-factor=16");
// The patterns for prose are large, and are compiled once instead of twice.
setFlagsFromString("--no-regexp-tier-up");
// Left alone, the heap grows to several times what is live before it is collected.
setFlagsFromString("--heap-growing-percent=50");

const program = new Command("sundown")
  .description("Find, explain and fix uses of deprecated Python APIs, without running the code.")
  .version(sundownVersion())
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();
addCheckCommand(program);
addExplainCommand(program);
addDoctorCommand(program);
addAuthorCommands(program);
addImpactCommand(program);
addServerCommand(program);

// A reader such as `head` may close the pipe before the output ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? undefined : RUN_FAILED),
);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) {
    note(`sundown: ${error instanceof InputError ? "" : "internal error: "}${causeOf(error)}`);
    if (process.env.SUNDOWN_DEBUG) console.error(error);
  }
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : RUN_FAILED;
}
