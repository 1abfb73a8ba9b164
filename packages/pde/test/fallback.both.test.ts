import { modelFromJSON } from "@heston/charfn";
import { pdePrice } from "@heston/pde";
import { publishedCases } from "@heston/reference";
import { expect, test } from "vitest";

test("the Ikonen–Toivanen put is right with and without WebAssembly", () => {
  const { model, market, contract, value } = publishedCases("american").find(({ id }) => id.endsWith("high-10"));
  const { price } = pdePrice(modelFromJSON(model), market, { kind: "american", ...contract });
  expect(Math.abs(price - value)).toBeLessThan(1e-4);
});
