// Runs every ```ts block of every Markdown page on the built packages. A statement followed by a comment that starts
// with a number must have that value, to the digits shown.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { PACKAGES, projectFiles, ROOT, read, run } from "../workspace.js";

const pages = projectFiles(/(?<!api-report|CHANGELOG)\.md$/);
const samplesOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code]) => code);

const scratch = mkdtempSync(join(tmpdir(), "heston-docs-"));
mkdirSync(join(scratch, "node_modules/@heston"), { recursive: true });
for (const name of PACKAGES)
  symlinkSync(join(ROOT, "packages", name), join(scratch, "node_modules/@heston", name), "junction");
cpSync(join(ROOT, "examples"), join(scratch, "examples"), { recursive: true });
afterAll(() => rmSync(scratch, { recursive: true }));

const SHOWS = `function __shows(value, text, source) {
  const [, decimals = "", exponent = "0", cut] = /^-?\\d+(?:\\.(\\d+))?(?:e([-+]?\\d+))?(…)?$/.exec(text);
  const unit = 10 ** (Number(exponent) - decimals.length);
  const tolerance = unit * (cut ? 1 : decimals || exponent !== "0" ? 0.5 : 1e-9);
  if (!(Math.abs(value - Number.parseFloat(text)) <= tolerance)) throw new Error(source + " is " + value + ", not " + text);
}`;

/** The sample as JavaScript, with each value that it shows turned into a check. */
function withChecks(code) {
  const file = ts.createSourceFile("sample.ts", code, ts.ScriptTarget.Latest, true);
  const statements = file.statements.map((statement) => {
    const shown = /^ *\/\/ ([-−]?\d+(?:\.\d+)?(?:e[-+]?\d+)?…?)(?=$|[,:;]? )/m.exec(
      code.slice(statement.end).split("\n")[0],
    )?.[1];
    if (!shown) return statement.getText();
    const check = (value) =>
      `__shows(${value.getText()}, "${shown.replace("−", "-")}", ${JSON.stringify(value.getText())});`;
    if (ts.isVariableStatement(statement))
      return statement.getText() + check(statement.declarationList.declarations[0].name);
    const { expression } = statement;
    return check(expression.getText().startsWith("console.log(") ? expression.arguments[0] : expression);
  });
  return ts.transpile([...statements, SHOWS].join("\n"), {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ESNext,
  });
}

function runSamples(name, samples) {
  const files = samples.map((code, n) => {
    const file = `${name.replaceAll("/", "-")}-${n + 1}.mjs`;
    writeFileSync(join(scratch, file), withChecks(code));
    return file;
  });
  writeFileSync(join(scratch, "all.mjs"), files.map((file) => `await import("./${file}");`).join("\n"));
  run(scratch, process.execPath, "all.mjs");
}

test.each(pages.filter((page) => samplesOf(page).length > 0))(
  "the samples in %s run, and give the values shown",
  (page) => {
    expect(() => runSamples(page, samplesOf(page))).not.toThrow();
  },
);

test("a wrong value in a sample is caught", () => {
  expect(() => runSamples("wrong", ["Math.PI; // 3.1417…\n"])).toThrow(/Math.PI is 3.14159/);
});

test.each(PACKAGES)("the README of %s has a sample", (name) => {
  expect(samplesOf(`packages/${name}/README.md`)).not.toEqual([]);
});

test("links between pages lead somewhere", () => {
  const anchors = (page) =>
    [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = pages.flatMap((page) =>
    [
      ...read(page)
        .replace(/^```.*?^```$/gms, "")
        .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
    ].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchors(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});
