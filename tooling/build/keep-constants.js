// esbuild turns every top-level const into a var, which V8 then loads and checks at each use instead of folding it into
// the code. That costs a twentieth of a single price, so this tsup plugin turns them back.
import { readdirSync, readFileSync } from "node:fs";

/** A name without the number that esbuild adds to tell it from another file's. */
const stem = (name) => name.replace(/\d+$/, "");

export function keepConstants() {
  const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const source = files.map((name) => readFileSync(`src/${name}`, "utf8")).join("\n");
  const constants = new Set(
    Array.from(source.matchAll(/^(?:export )?(?:const|class) (\w+)/gm), ([, name]) => stem(name)),
  );
  for (const [declaration] of source.matchAll(/^(?:export )?let [^=;]*/gm)) {
    for (const name of declaration.split(/\W+/)) constants.delete(stem(name));
  }
  const restore = (line, name) => (constants.has(stem(name)) ? `const ${name} =` : line);
  return { name: "keep-constants", renderChunk: (code) => ({ code: code.replace(/^var (\w+) =/gm, restore) }) };
}
