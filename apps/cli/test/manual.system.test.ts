import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { BUILT, scratch } from "./harness";

const { folder, path, write } = scratch();
const inRepository = (name) => new URL(`../../../${name}`, import.meta.url);

// A copy of dist/ with no node_modules above it is all that an install from git delivers.
cpSync(dirname(BUILT), path("dist"), { recursive: true });
write("package.json", '{ "type": "module" }');
cpSync(inRepository("examples/synthetic-chain.csv"), path("examples/synthetic-chain.csv"));

const shell = (script) =>
  spawnSync("sh", ["-ec", `heston() { "${process.execPath}" dist/heston.js "$@"; }\n${script}`], {
    cwd: folder,
    encoding: "utf8",
  });

test.each(["command-line", "books-and-batches"])("the commands in docs/%s.md run", (page) => {
  const blocks = [...readFileSync(inRepository(`docs/${page}.md`), "utf8").matchAll(/```sh\n(.*?)```/gs)];
  expect(blocks.length).toBeGreaterThan(1);
  for (const [, script] of blocks) {
    const { status, stderr } = shell(script);
    expect(status, `${script}\n${stderr}`).toBe(0);
  }
});

test("the queue's libraries load from dist/ alone", () => {
  // The address is checked by the code that imports them.
  expect(shell("heston worker --queue nonsense")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("needs an address"),
  });
});
