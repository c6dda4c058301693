import type { Command } from "commander";

/** The commands that work on registries. */
export function addAuthorCommands(_program: Command): void {}
