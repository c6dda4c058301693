// npm runs this after installing a checkout. It is JavaScript because the tools that run TypeScript may be missing:
// for a global install from git, which is how pre-commit installs a hook, npm puts them elsewhere.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!existsSync("node_modules/tsx")) {
  execSync("npm ci --global=false --prefix . --include=dev --ignore-scripts --no-audit --no-fund", {
    stdio: "inherit",
  });
}
execSync("npm run build --global=false", { stdio: "inherit" });
