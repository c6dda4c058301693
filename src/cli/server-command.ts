import { type Command, Option } from "commander";

export function addServerCommand(program: Command): void {
  program
    .command("server")
    .description("run a language server on the standard streams")
    // Editors pass these to any server.
    .addOption(new Option("--stdio").hideHelp())
    .addOption(new Option("--clientProcessId <pid>").hideHelp())
    .action(async () => {
      const { Server } = await import("../server/server.ts");
      new Server().listen();
    });
}
