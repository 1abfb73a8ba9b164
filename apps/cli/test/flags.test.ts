import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createProgram } from "../src/program";
import { run } from "./harness";

const { commands } = await createProgram();

// Scripts are written against these, so a line may be added but never changed.
test("the commands and their flags are as released", async () => {
  const lines = commands.flatMap((command) => [
    `heston ${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags, argChoices }) => `  ${flags}${argChoices ? `: ${argChoices.join(" ")}` : ""}`),
  ]);
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("fixtures/flags.txt");
});

test.each(commands.map((command) => command.name()))(
  "%s --help has examples, which use only its own flags",
  async (name) => {
    const { code, stdout } = await run(name, "--help");
    expect(code).toBe(0);
    const examples = stdout.slice(stdout.indexOf("Examples:"));
    expect(examples).toContain(`heston ${name}`);
    const own = commands.find((command) => command.name() === name).options.map(({ long }) => long);
    expect(own).toEqual(expect.arrayContaining(examples.match(/--[\w-]+/g) ?? []));
  },
);

test.each(["command-line", "books-and-batches"])("docs/%s.md names only flags that exist", (page) => {
  const text = readFileSync(new URL(`../../../docs/${page}.md`, import.meta.url), "utf8");
  const known = ["--help", "--version", ...commands.flatMap(({ options }) => options.map(({ long }) => long))];
  expect(text.match(/(?<![\w-])--[a-z][\w-]*/g).filter((flag) => !known.includes(flag))).toEqual([]);
});
