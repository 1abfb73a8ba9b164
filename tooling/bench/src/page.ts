import { readFileSync, writeFileSync } from "node:fs";

/** Replaces what stands between `<!-- name -->` and `<!-- /name -->` in a page of docs/. */
export function writeSection(page: string, name: string, lines: string[]): void {
  const path = new URL(`../../../docs/${page}`, import.meta.url);
  const section = new RegExp(`(?<=<!-- ${name} -->\n).*(?=<!-- /${name} -->)`, "s");
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(section, () => `${lines.join("\n")}\n`),
  );
}
