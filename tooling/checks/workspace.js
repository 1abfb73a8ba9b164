import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The folder names of the published libraries. */
export const PACKAGES = readdirSync(join(ROOT, "packages"));

/** The text of a file, by its path from the root. */
export const read = (path) => readFileSync(join(ROOT, path), "utf8");

/** The package.json in a folder, by its path from the root. */
export const manifest = (folder) => JSON.parse(read(join(folder, "package.json")));

/** The paths of the project's files that match, leaving out what is built or installed. */
export function projectFiles(pattern, folder = "") {
  return readdirSync(join(ROOT, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = folder ? `${folder}/${entry.name}` : entry.name;
    if (/^(\..*|node_modules|dist|generated)$/.test(entry.name) || path === "docs/api") return [];
    return entry.isDirectory() ? projectFiles(pattern, path) : pattern.test(path) ? [path] : [];
  });
}

/** Runs a program as a user would, without the settings of the pnpm that started us, and returns its output. */
export function run(cwd, program, ...args) {
  const inherited = /^(npm_(?!config_(registry|cache|userconfig)$)|pnpm_|TURBO_CACHE_DIR$|INIT_CWD$|NODE_PATH$|VITEST)/;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  try {
    return execFileSync(program, args, {
      cwd,
      env,
      encoding: "utf8",
      stdio: "pipe",
      timeout: 380_000,
      maxBuffer: 2 ** 26,
    });
  } catch (error) {
    throw new Error(`${program} ${args.join(" ")} failed:\n${error.stdout}\n${error.stderr}`);
  }
}
