import { fileURLToPath } from "node:url";
import { build } from "tsup";

/** Runs tsup in the current package, with the settings that the whole repository shares under `options`. */
export function bundle(options) {
  return build({
    config: false,
    tsconfig: fileURLToPath(new URL("tsconfig.base.json", import.meta.url)),
    target: "es2022",
    clean: true,
    ...options,
  });
}
