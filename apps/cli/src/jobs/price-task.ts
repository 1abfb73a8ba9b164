import { priceBook } from "@heston/book";
import { modelFromJSON } from "@heston/charfn";
import { resultLine } from "../pricing/result-columns";
import type { PriceTask, Results } from "./job";

export function pricePositions({ model, market, positions, settings }: PriceTask): Results["price"] {
  const book = priceBook(modelFromJSON(model), market, positions, settings);
  return {
    lines: book.positions.map((row, i) => resultLine(positions[i], row, settings)),
    totals: book.totals,
    failed: book.failed,
    warned: book.positions.filter((row) => !row.error && row.warnings.length > 0).length,
  };
}
