// Real Chromium on the built site, served by the built command.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, afterEach, expect } from "vitest";

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const COMMAND = path("../../cli/dist/heston.js");
export const EXAMPLE = path("../../../examples/synthetic-chain.csv");
export const STORED_LINK = readFileSync(path("fixtures/link-v1.txt"), "utf8").trim();

/** What the command prints. */
export const heston = (...args) =>
  execFileSync(process.execPath, [COMMAND, ...args], { encoding: "utf8", stdio: "pipe" });

/** Starts `heston explore` and a browser. Each test then fails on any console error or outside request. */
export async function startExplorer() {
  const server = spawn(process.execPath, [COMMAND, "explore", "--port", "0"], { stdio: ["ignore", "pipe", "ignore"] });
  const [line] = await once(server.stdout, "data", { signal: AbortSignal.timeout(60_000) });
  const address = String(line).trim();
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM_PATH ?? "/usr/bin/chromium" });
  const faults = [];

  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser.close();
    server.kill("SIGINT");
    expect((await once(server, "exit"))[0]).toBe(0);
  });

  async function open(target = "", { beforeLoad = undefined, ...options } = {}) {
    const url = new URL(target, address);
    const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
    const page = await context.newPage();
    page.setDefaultTimeout(90_000);
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    context.on("request", (request) => new URL(request.url()).origin !== url.origin && faults.push(request.url()));
    if (beforeLoad) await page.addInitScript(beforeLoad);
    await page.goto(url.href);
    return page;
  }
  return { address, open };
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** The headline figure with this label, once it has a value. */
export async function stat(page, label) {
  const figure = page
    .locator(".stats > div", { has: page.getByText(label, { exact: true }) })
    .locator("dd")
    .first();
  return Number((await figure.filter({ hasText: /\d/ }).textContent()).replace("−", "-").replace(/[%,]/g, ""));
}

/** Drops a file on the page, as a person would. */
export async function drop(page, name, contents) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(contents).toString("base64")],
  );
  await page.dispatchEvent(".drop, .file", "drop", { dataTransfer });
}

/** The text of the file that a button downloads. */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return readFileSync(await file.path(), "utf8");
}
