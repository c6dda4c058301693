/** Where Python's tools keep a user's files. They take these folders from the `platformdirs` package. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { isFolder } from "../disk.ts";

const FOLDERS = {
  cache: { variable: "XDG_CACHE_HOME", linux: ".cache", mac: "Library/Caches" },
  config: { variable: "XDG_CONFIG_HOME", linux: ".config", mac: "Library/Application Support" },
  data: { variable: "XDG_DATA_HOME", linux: ".local/share", mac: "Library/Application Support" },
};

/** Each tool has its own layout on Windows, so `windows` gives it whole, starting with a variable's name. */
export function userFolder(
  kind: keyof typeof FOLDERS,
  tool: string,
  windows: `${"APPDATA" | "LOCALAPPDATA"}/${string}`,
): string {
  if (process.platform === "win32") {
    const [variable = "", ...rest] = windows.split("/");
    return join(process.env[variable] ?? homedir(), ...rest);
  }
  const { variable, linux, mac } = FOLDERS[kind];
  const base = process.env[variable]?.trim();
  const chosen = base ? join(base, tool) : undefined;
  if (process.platform !== "darwin") return chosen ?? join(homedir(), linux, tool);
  // Only newer versions of `platformdirs` follow these variables on macOS.
  return chosen && isFolder(chosen) ? chosen : join(homedir(), mac, tool);
}

/** A path from a tool's settings, with `~` and variables such as `$HOME` filled in. */
export function expandedPath(folder: string, path: string): string {
  const filled = path.replace(
    /\$(\w+)|\$\{(\w+)\}|%(\w+)%/g,
    (whole, bare?: string, braced?: string, windows?: string) => process.env[bare ?? braced ?? windows ?? ""] ?? whole,
  );
  return resolve(folder, filled.replace(/^~(?=$|[\\/])/, homedir));
}
