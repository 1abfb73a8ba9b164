// What users install, tried outside the checkout.
import { spawn } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { manifest, PACKAGES, projectFiles, ROOT, run } from "../workspace.js";

const scratch = mkdtempSync(join(tmpdir(), "heston-packaging-"));
afterAll(() => rmSync(scratch, { recursive: true }));

const INSTALL = ["install", "--no-audit", "--no-fund", "--prefer-offline"];
const EXAMPLE = join(ROOT, "examples/synthetic-chain.csv");
const bin = (folder, name) => join(folder, "node_modules/.bin", name);

function newProject(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name, private: true, type: "module" }));
  return folder;
}

/** Starts a server, and hands the loopback address that it prints to `visit`. */
async function whileServing(cwd, program, args, visit) {
  const server = spawn(program, args, { cwd, env: { ...process.env, NO_COLOR: "1" } });
  try {
    const output = [];
    for (const stream of [server.stdout, server.stderr]) stream.on("data", (data) => output.push(data));
    const address = /http:\/\/(127\.0\.0\.1|localhost):\d+\//;
    await expect.poll(() => output.join(""), { timeout: 60_000 }).toMatch(address);
    await visit(address.exec(output.join(""))[0]);
  } finally {
    server.kill();
  }
}

describe("the packed tarballs", () => {
  const tarballs = join(scratch, "tarballs");
  const tarball = (name) =>
    join(
      tarballs,
      readdirSync(tarballs).find((file) => file.startsWith(`heston-${name}-`)),
    );
  const project = newProject("consumer");
  const OUTCOME = {
    price: expect.closeTo(8.4225071666, 9),
    vol: expect.closeTo(0.2, 14),
    pde: expect.closeTo(8.4225, 2),
    rho: expect.closeTo(-0.7, 4),
    risesWithVariance: true,
    workersAgree: true,
  };

  beforeAll(() => {
    const filters = ["--filter", "./packages/*", "--filter", "./apps/cli"];
    run(ROOT, "npx", "--yes", manifest("").packageManager, "-r", ...filters, "pack", "--pack-destination", tarballs);
    const { typescript, vite } = manifest("tooling/build").devDependencies;
    run(project, "npm", ...INSTALL, ...[...PACKAGES, "cli"].map(tarball), `typescript@${typescript}`, `vite@${vite}`);
    cpSync(join(ROOT, "tooling/checks/consumer"), project, { recursive: true });
  });

  test.each([
    ["ESM", "m"],
    ["CommonJS", "c"],
  ])("compile under tsc and run from %s, workers included", (_, prefix) => {
    const everyPackage = PACKAGES.map((name) => `export * as ${name} from "@heston/${name}";\n`).join("");
    const source = readFileSync(join(project, "program.ts"), "utf8") + everyPackage;
    writeFileSync(
      join(project, `main.${prefix}ts`),
      `${source}main().then((outcome) => console.log(JSON.stringify(outcome)));`,
    );
    run(project, bin(project, "tsc"), "--strict", "--module", "nodenext", "--target", "es2022", `main.${prefix}ts`);
    expect(JSON.parse(run(project, process.execPath, `main.${prefix}js`))).toEqual(OUTCOME);
  });

  test.each([
    ["a Vite build", "preview"],
    ["Vite's dev server", "dev"],
  ])("run in %s, workers included", async (_, command) => {
    if (command === "preview") run(project, bin(project, "vite"), "build");
    const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? "/usr/bin/chromium" });
    try {
      await whileServing(project, bin(project, "vite"), [command, "--host", "127.0.0.1"], async (address) => {
        const page = await browser.newPage();
        await page.goto(address);
        await page.waitForFunction(() => window.outcome);
        expect(await page.evaluate(() => window.outcome)).toEqual(OUTCOME);
      });
    } finally {
      await browser.close();
    }
  });

  test("keep a bundle of heston and price under 40 kB gzipped", () => {
    const folder = join(project, "small");
    mkdirSync(folder);
    const script = `import { heston } from "@heston/charfn"; import { price } from "@heston/inversion"; window.api = { heston, price };`;
    writeFileSync(join(folder, "index.html"), `<script type="module">${script}</script>`);
    run(folder, bin(project, "vite"), "build");
    const assets = readdirSync(join(folder, "dist/assets")).map((file) =>
      readFileSync(join(folder, "dist/assets", file)),
    );
    const size = assets.reduce((sum, asset) => sum + gzipSync(asset).length, 0);
    console.log(`heston and price bundle to ${size} bytes gzipped`);
    expect(size).toBeLessThan(40_000);
  });

  test("give a command that calibrates", () => {
    expect(JSON.parse(run(project, bin(project, "heston"), "calibrate", EXAMPLE, "--json")).fit.converged).toBe(true);
  });

  test.each([...PACKAGES, "cli"])("pass publint and attw: %s", (name) => {
    const checks = join(ROOT, "tooling/checks");
    expect(run(scratch, bin(checks, "publint"), "run", tarball(name), "--strict")).not.toMatch(/Errors:|Warnings:/);
    if (name === "cli") return;
    const options = ["--profile", "node16", "--exclude-entrypoints", "worker"];
    expect(run(scratch, bin(checks, "attw"), tarball(name), ...options)).toContain("No problems found");
  });
});

test.skipIf(!existsSync(join(ROOT, ".git")))("npm installs a whole command from the git repository", async () => {
  const project = newProject("from-git");
  run(project, "npm", ...INSTALL, `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
  const heston = bin(project, "heston");
  run(project, heston, "calibrate", EXAMPLE, "--out", "model.json", "--report", "report.html");
  expect(readFileSync(join(project, "report.html"), "utf8")).toContain("<svg");

  const option = ["price", "model.json", "--strike", "100", "--maturity", "1", "--json"];
  const exact = JSON.parse(run(project, heston, ...option));
  const simulated = JSON.parse(
    run(project, heston, ...option, "--method", "mc", "--paths", "400000", "--workers", "2"),
  );
  expect(Math.abs(simulated.price - exact.price)).toBeLessThan(5 * simulated.standardError);

  await whileServing(project, heston, ["explore", "--port", "0"], async (address) => {
    const script = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text())[1];
    expect((await fetch(new URL(script, address))).headers.get("content-type")).toContain("javascript");
  });
});

test.each([
  ["patch", ["pde"]],
  ["minor", ["book", "pde"]],
])("a %s changeset for pde bumps %j and no other library", (level, bumped) => {
  const copy = join(scratch, `changeset-${level}`);
  for (const file of [...projectFiles(/package\.json$|pnpm-workspace/), ".changeset/config.json"])
    cpSync(join(ROOT, file), join(copy, file));
  writeFileSync(join(copy, ".changeset/change.md"), `---\n"@heston/pde": ${level}\n---\n\nA change.\n`);
  run(copy, bin(ROOT, "changeset"), "version");
  const versionIn = (name) => JSON.parse(readFileSync(join(copy, "packages", name, "package.json"), "utf8")).version;
  expect(PACKAGES.filter((name) => versionIn(name) !== manifest(`packages/${name}`).version)).toEqual(bumped);
});
