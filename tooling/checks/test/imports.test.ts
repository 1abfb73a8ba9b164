import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { manifest, PACKAGES, projectFiles, read } from "../workspace.js";

/** A package may import those in earlier layers, and none beside it. */
const LAYERS = [
  ["complex"],
  ["core"],
  ["black"],
  ["charfn"],
  ["inversion"],
  ["fourier", "mc", "pde", "variance"],
  ["book"],
  ["quotes"],
  ["calibration"],
];
/** Private, and bundled into whatever uses it. */
const BUNDLED = "@heston/simd";

const layerOf = (name) => LAYERS.findIndex((layer) => layer.includes(name));
const importsOf = (file) =>
  ts.preProcessFile(read(file).replace(/typeof import\(.*?\)/g, "")).importedFiles.map(({ fileName }) => fileName);
const sourcesOf = (folder) => projectFiles(/\.tsx?$/, `${folder}/src`);
const packageName = (specifier) => specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");

test.each(PACKAGES)(
  "%s imports only from earlier layers, through their entries, and declares just what it imports",
  (name) => {
    expect(layerOf(name)).toBeGreaterThanOrEqual(0);
    const folder = `packages/${name}`;
    const used = new Set();
    for (const file of sourcesOf(folder)) {
      for (const specifier of importsOf(file)) {
        if (specifier.startsWith(".")) expect(join(dirname(file), specifier), file).toContain(join(folder, "src"));
        else if (specifier !== BUNDLED) used.add(packageName(specifier));
        if (specifier.startsWith("@heston/") && specifier !== BUNDLED) {
          expect(LAYERS.slice(0, layerOf(name)).flat(), file).toContain(specifier.slice("@heston/".length));
        }
      }
    }
    // A node: import would show here too, as a dependency that is not declared.
    expect([...used].sort()).toEqual(Object.keys(manifest(folder).dependencies ?? {}).sort());
  },
);

test.each(["apps/cli", "apps/explorer"])("%s reaches the packages only through their entries", (folder) => {
  const specifiers = sourcesOf(folder).flatMap(importsOf);
  expect(specifiers.filter((specifier) => /packages\/|^@heston\/[^/]+\/(src|dist)/.test(specifier))).toEqual([]);
  expect(specifiers).toContain("@heston/core");
});
