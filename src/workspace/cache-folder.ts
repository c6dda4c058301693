import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";

/** Where Sundown keeps its cache, by the custom of each system. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME: chosen, LOCALAPPDATA: windows } = process.env;
  if (chosen && isAbsolute(chosen)) return join(chosen, "sundown");
  if (process.platform === "win32" && windows) return join(windows, "sundown", "cache");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "sundown");
}
