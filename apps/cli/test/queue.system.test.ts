import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { afterEach, beforeAll, expect, test } from "vitest";
import { MODEL_FILE, scratch, start, surfaces, until } from "./harness";

const { folder, path, read, write } = scratch();
const PASSWORD = "hunter2-secret";
const SIMULATION = "price model.json --strike 100 --maturity 1 --average arithmetic --fixings 12 --json --paths";
const FILES = 40;
const cleanups = [];

/** A loopback port that was ours a moment ago. */
async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;

async function startRedis() {
  const port = await freePort();
  const server = spawn(
    "redis-server",
    ["--port", port, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD],
    { cwd: folder },
  );
  cleanups.push(() => server.kill("SIGKILL"));
  let log = "";
  server.stdout.on("data", (text) => (log += text));
  await once(server, "spawn");
  await until(() => log.includes("Ready to accept"));
  const client = new Redis(urlOf(port), { retryStrategy: () => null }).on("error", () => {});
  cleanups.push(() => client.disconnect());
  return { server, client, port, url: urlOf(port) };
}

function heston(...words) {
  const command = start(folder, ...words);
  cleanups.push(() => command.child.kill("SIGKILL"));
  return command;
}

async function startWorker(url) {
  const worker = heston("worker --workers 1 --queue", url);
  await until(() => worker.output.stderr.includes("Taking jobs"));
  return worker;
}

function expectOneClearError({ code, stdout, stderr }, message) {
  expect(code).toBe(1);
  expect(stderr.trimEnd().split("\n").at(-1)).toMatch(message);
  expect(stdout + stderr).not.toMatch(/hunter2|\n\s+at /);
}

beforeAll(async () => {
  write("model.json", MODEL_FILE);
  const rows = Array.from({ length: 6000 }, (_, i) => `european,call,${70 + i / 100},${1 + (i % 9)}M,${i % 7}`);
  write(
    "book.csv",
    `kind,type,strike,maturity,quantity\n${rows.join("\n")}\namerican,put,100,1M,1\nlookback,call,,1M,1\ncliquet,,,1,1`,
  );
  mkdirSync(path("in"));
  for (let i = 0; i < FILES; i++)
    write(
      `in/${i}.csv`,
      surfaces([
        ["A", "2024-01-02", 0.02 + i / 1000],
        ["B", "2024-01-02", 0.03],
      ]),
    );
  await start(folder, "batch in --out local.csv").ended;
});

afterEach(() => {
  for (const cleanup of cleanups.splice(0)) cleanup();
});

test("two workers share a batch, a book and simulations, and the bytes are a local run's", async () => {
  const { url, client } = await startRedis();
  const workers = await Promise.all([startWorker(url), startWorker(url)]);
  expect((await heston("batch in --out queued.csv --queue", url).ended).code).toBe(0);
  expect(read("queued.csv")).toBe(read("local.csv"));
  for (const command of [
    "price model.json book.csv --paths 1000 --scenarios vol=5%",
    `${SIMULATION} 50000 --greeks`,
    `${SIMULATION} 1e9 --target-error 0.05`,
  ]) {
    const [local, queued] = await Promise.all([heston(command).ended, heston(command, "--queue", url).ended]);
    expect(queued.code).toBe(local.code);
    expect(queued.stdout).toContain("price");
    expect(queued.stdout === local.stdout, command).toBe(true);
    // Only a run that stops early leaves jobs behind.
    if (!command.includes("--target-error")) expect(await client.keys("bull:heston:*-*-*")).toEqual([]);
  }
  for (const { child, ended } of workers) {
    child.kill("SIGINT");
    const { code, stderr } = await ended;
    expect(code).toBe(0);
    expect(stderr).toMatch(/Stopped after [1-9]/);
    expect(stderr).not.toContain(PASSWORD);
  }
});

test("a worker that is killed in mid-job loses nothing", async () => {
  const { url, client } = await startRedis();
  const doomed = await startWorker(url);
  const command = `${SIMULATION} 300000`;
  const queued = heston(command, "--queue", url);
  await until(() => doomed.output.stderr.includes("Finished"));
  doomed.child.kill("SIGKILL");
  await doomed.ended;
  expect(await client.llen("bull:heston:active")).toBe(1);
  await startWorker(url);
  const [local, { code, stdout }] = await Promise.all([heston(command).ended, queued.ended]);
  expect({ code, stdout }).toEqual({ code: 0, stdout: local.stdout });
});

test("Redis that is absent, or refuses the password, is an error at once", async () => {
  const absent = urlOf(await freePort());
  expectOneClearError(await heston("worker --queue", absent).ended, /nothing is listening/);
  expectOneClearError(await heston("batch in --queue", absent).ended, /nothing is listening/);
  const { port } = await startRedis();
  expectOneClearError(
    await heston(SIMULATION, "100 --queue", urlOf(port, "hunter2-wrong")).ended,
    /refused the one given/,
  );
});

test("a password stays hidden when the address or the flag is mistyped", async () => {
  const url = urlOf(await freePort());
  for (const words of [`--queue ${url.replace("redis", "rdis")}`, `--queu=${url}`, `--workers ${url}`]) {
    const { code, stderr } = await heston("worker", words).ended;
    expect(code).toBe(2);
    expect(stderr).not.toContain("hunter2");
  }
});

test("Redis that goes away, or falls silent, ends both the run and the worker", async () => {
  await Promise.all(
    ["SIGKILL", "SIGSTOP"].map(async (signal) => {
      const { url, server } = await startRedis();
      const worker = await startWorker(url);
      const run = heston(SIMULATION, "3e6 --queue", url);
      await until(() => worker.output.stderr.includes("Finished"));
      server.kill(signal);
      for (const { ended } of [run, worker]) expectOneClearError(await ended, /has not answered for 8 seconds/);
    }),
  );
});

test("a run waits for a worker, withdraws its jobs on Ctrl-C, and fails if Redis forgets them", async () => {
  const { url, client } = await startRedis();
  const interrupted = heston("batch in --queue", url);
  await until(() => interrupted.output.stderr.includes("Waiting for a worker"));
  interrupted.child.kill("SIGINT");
  expect((await interrupted.ended).code).toBe(130);
  expect(await client.llen("bull:heston:wait")).toBe(0);

  const forgotten = heston("batch in --queue", url);
  await until(async () => (await client.llen("bull:heston:wait")) === FILES);
  await client.flushall();
  expectOneClearError(await forgotten.ended, /vanished/);
});

test.each(["SIGKILL", "SIGINT"])("a batch that is stopped by %s resumes to the same bytes", async (signal) => {
  const out = `${signal}.csv`;
  const rows = () => (existsSync(path(out)) ? read(out).split("\n").length - 2 : 0);
  const stopped = heston("batch in --workers 1 --out", out);
  await until(() => rows() >= 5);
  stopped.child.kill(signal);
  expect((await stopped.ended).code).toBe(signal === "SIGINT" ? 130 : null);
  expect(rows()).toBeLessThan(2 * FILES);
  expect((await heston("batch in --out", out).ended).code).toBe(0);
  expect(read(out)).toBe(read("local.csv"));
});
