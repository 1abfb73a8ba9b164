import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CALL, SET_A } from "./cases";

test("1e8 paths on two workers take under 200 MB", () => {
  const script = `import { heston } from "@heston/charfn"; import { monteCarloPriceParallel } from "@heston/mc";
    const { paths } = await monteCarloPriceParallel(heston(${JSON.stringify(SET_A.parameters)}), { spot: 100 },
      ${JSON.stringify(CALL)}, { paths: 1e8, steps: 2, workers: 2 });
    console.log(JSON.stringify({ paths, kilobytes: process.resourceUsage().maxRSS }));`;
  const options = { cwd: fileURLToPath(new URL("..", import.meta.url)), encoding: "utf8" };
  const { paths, kilobytes } = JSON.parse(
    execFileSync(process.execPath, ["--input-type=module", "-e", script], options),
  );
  expect(paths).toBe(1e8);
  expect(kilobytes * 1024).toBeLessThan(200e6);
});
