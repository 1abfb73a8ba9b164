import { isPercent } from "../cells/numbers";
import type { Row } from "../file/sheet";
import { rounded } from "../findings";
import { extent, median } from "../statistics";
import type { Leg } from "./columns";
import { typeOf } from "./contract-cells";
import type { Source } from "./run";

/** The spot S from a strike K and its moneyness m, under each definition in use. φ is 1 for a call and −1 for a put. */
const DEFINITIONS: ((K: number, m: number, phi: number) => number)[] = [
  (K, m) => K / m,
  (K, m) => K * m,
  (K, m) => K / (1 + m),
  (K, m) => K / (1 - m),
  (K, m, phi) => K / (1 - phi * m),
];
/** Moneyness is rounded to about a hundredth of a percent. */
const AGREEMENT = 1.5e-4;
const FEWEST_STRIKES = 5;

/** The spot that a table's strikes and moneyness imply, if one definition gives the same spot in all of `rows`. */
export function spotOfMoneyness(
  { columns }: Leg,
  rows: readonly Row[],
  { formats, findings }: Source,
): number | undefined {
  const { strike, moneyness, type, spot, forward } = columns;
  if (!strike || moneyness?.rank !== 0 || spot || forward || new Set(strike.cells).size < FEWEST_STRIKES)
    return undefined;
  for (const definition of DEFINITIONS) {
    const spots = rows.map((row) => {
      const m = formats.number(row[moneyness.index]) / (isPercent(row[moneyness.index]) ? 100 : 1);
      return definition(
        formats.number(row[strike.index]),
        m,
        type && typeOf(row[type.index], type.header) === "put" ? -1 : 1,
      );
    });
    const [lowest, highest] = extent(spots);
    const [first, last] = extent(strike.cells.map(formats.number));
    if (!(highest / lowest - 1 < AGREEMENT && lowest > first / 2 && highest < 2 * last)) continue;
    findings.notes.push(`The spot is ${rounded(median(spots))}, by the strikes and their moneyness.`);
    return rounded(median(spots));
  }
  return undefined;
}
