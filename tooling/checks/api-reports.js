// Writes each package's public API to its api-report.md. With --check, fails if one is out of date instead.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CompilerState, Extractor, ExtractorConfig } from "@microsoft/api-extractor";
import { PACKAGES, ROOT, read } from "./workspace.js";

const scratch = mkdtempSync(join(tmpdir(), "heston-api-"));
const entry = (name) => join(ROOT, "packages", name, "dist/index.d.ts");

function configure(name) {
  const compilerOptions = { target: "es2022", module: "esnext", moduleResolution: "bundler", strict: true, types: [] };
  const silent = { default: { logLevel: "none" } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(ROOT, "packages", name, "package.json"),
    configObject: {
      projectFolder: join(ROOT, "packages", name),
      mainEntryPointFilePath: entry(name),
      newlineKind: "lf",
      compiler: { skipLibCheck: true, overrideTsconfig: { compilerOptions, files: PACKAGES.map(entry) } },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: scratch,
        reportTempFolder: scratch,
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

const compilerState = CompilerState.create(configure(PACKAGES[0]), { additionalEntryPoints: PACKAGES.map(entry) });
for (const name of PACKAGES) {
  const messageCallback = (message) => Object.assign(message, { handled: message.logLevel !== "error" });
  const { succeeded } = Extractor.invoke(configure(name), { compilerState, localBuild: true, messageCallback });
  const report = readFileSync(join(scratch, `${name}.api.md`), "utf8");
  const path = `packages/${name}/api-report.md`;
  if (!succeeded) process.exitCode = 1;
  if (/\/\/ @public \(undocumented\)\nexport /.test(report)) {
    console.error(`An export of @heston/${name} has no doc comment; ${path} marks it.`);
    process.exitCode = 1;
  }
  if (!process.argv.includes("--check")) writeFileSync(join(ROOT, path), report);
  else if (read(path) !== report) {
    console.error(`The API of @heston/${name} has changed. If no program can break, run pnpm api and commit ${path}.`);
    process.exitCode = 1;
  }
}
rmSync(scratch, { recursive: true });
