// Builds the command when npm installs this repository from git. npm runs this twice, and pnpm has no need of it.
import { execSync } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";

if (process.env.npm_config_user_agent?.startsWith("npm/") && !existsSync("apps/cli/dist/heston.js")) {
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  rmSync("node_modules", { recursive: true, force: true });
  const options = { stdio: "inherit", env: { ...process.env, HESTON_SKIP_TYPES: "1" } };
  execSync(`npx --yes ${packageManager} install --frozen-lockfile`, options);
  execSync(`npx --yes ${packageManager} build --filter=@heston/cli`, options);
}
