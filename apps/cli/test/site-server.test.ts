import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, expect, test } from "vitest";
import { serveSite } from "../src/io/site-server";

const folder = mkdtempSync(join(tmpdir(), "heston-site-"));
const site = join(folder, "site");
mkdirSync(join(site, "assets"), { recursive: true });
writeFileSync(join(site, "index.html"), "page");
writeFileSync(join(site, "assets", "code.js"), "code");
writeFileSync(join(folder, "beside.txt"), "not the site's");
symlinkSync(join(folder, "beside.txt"), join(site, "link.txt"));
const server = await serveSite(site, 0);
const { address, port } = server.address();
afterAll(() => {
  server.close();
  rmSync(folder, { recursive: true });
});

// Unlike fetch, this sends a path as it is written.
const ask = (path, options = {}) =>
  new Promise((resolve, reject) => {
    const answer = async (response) =>
      resolve([response.statusCode, response.headers["content-type"], await text(response)]);
    request({ host: address, port, path, agent: false, ...options }, answer)
      .on("error", reject)
      .end();
  });

test("it serves the site's files with their types, on loopback", async () => {
  expect(address).toBe("127.0.0.1");
  expect(await ask("/?from=mail")).toEqual([200, "text/html; charset=utf-8", "page"]);
  expect(await ask("/assets/code.js")).toEqual([200, "text/javascript; charset=utf-8", "code"]);
});

test.each(["/../beside.txt", "/assets/..%2f..%2fbeside.txt", "/link.txt", "/assets", "/%"])(
  "%s is not found",
  async (path) => {
    expect((await ask(path))[0]).toBe(404);
  },
);

test("it refuses another site's name, and anything but reading", async () => {
  expect((await ask("/", { headers: { host: "localhost.example" } }))[0]).toBe(403);
  expect((await ask("/", { method: "POST" }))[0]).toBe(405);
});

test("a port that is taken gets a message with the cure", async () => {
  await expect(serveSite(site, port)).rejects.toThrow(`Port ${port} is in use; choose another with --port`);
});
