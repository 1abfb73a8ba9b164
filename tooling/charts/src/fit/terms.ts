// Whatever runs along the maturity.
import type { SurfaceResult } from "@heston/quotes";
import type { Chart } from "../chart";
import { type Axis, curveChart, type Series, withDots } from "../curves";
import { formatTenor } from "../format";
import { palette } from "../palette";
import { atTheMoney, type Expiry } from "./expiries";
import { type FitByExpiry, modelKey } from "./smiles";

const TENORS = [1 / 365, 7 / 365, 1 / 12, 0.25, 0.5, 1, 2, 3, 5, 10, 20, 30, 50];
/** The least distance between two ticks, as a share of the axis. */
const TICK_GAP = 0.085;

/** A square-root scale, on which the many short expiries have room. */
function maturityAxis(longest: number): Axis {
  const at = (years: number): number => Math.sqrt(years / longest);
  const ticks: number[] = [];
  for (const tenor of TENORS.filter((years) => years <= 1.04 * longest).reverse()) {
    if (ticks.length === 0 || at(ticks[0]) - at(tenor) >= TICK_GAP) ticks.unshift(tenor);
  }
  if (ticks.length === 0) ticks.push(longest);
  return {
    label: "Maturity (square-root scale)",
    type: "sqrt",
    domain: [0, 1.04 * longest],
    ticks,
    format: formatTenor,
  };
}

/** The at-the-money vol and skew of the market and of each model. */
export function termStructureCharts(fits: FitByExpiry[]): Chart[] {
  const [{ expiries }] = fits;
  const x = maturityAxis(expiries[expiries.length - 1].maturity);
  const seriesOf = (measure: "vol" | "skew"): Series[] => {
    const along = (list: Expiry[], key: "vol" | "modelVol"): Pick<Series, "x" | "y"> => {
      const values = list.map((expiry) => [expiry.maturity, atTheMoney(expiry, key)[measure]]);
      const known = values.filter(([, value]) => !Number.isNaN(value));
      return { x: known.map(([T]) => T), y: known.map(([, value]) => (measure === "vol" ? 100 * value : value)) };
    };
    return [
      ...fits.map(({ fit, expiries }): Series => {
        return { ...along(expiries, "modelVol"), ...modelKey(fit), stroke: expiries.length > 1 ? "line" : "dots" };
      }),
      { ...along(expiries, "vol"), label: "Market", color: "var(--ink)", stroke: "dots" },
    ];
  };
  return [
    curveChart({
      title: "At-the-money vol",
      note: "At the forward.",
      x,
      y: { label: "Implied vol (%)" },
      series: seriesOf("vol"),
    }),
    curveChart({
      title: "At-the-money skew",
      note: "The smile's slope across half a standard deviation either side.",
      x,
      y: { label: "Vol points per 1% of strike", rule: 0 },
      series: seriesOf("skew"),
    }),
  ];
}

/** The forwards, and the rates and yields that they imply. */
export function carryCharts({ expiries, market }: SurfaceResult): Chart[] {
  const maturities = expiries.map((expiry) => expiry.maturity);
  const x = maturityAxis(maturities[maturities.length - 1]);
  const curve = (key: "forward" | "rate" | "dividendYield", label: string, color: string, scale: number): Series[] =>
    withDots({ x: maturities, y: expiries.map((expiry) => scale * expiry[key]), label, color });
  const spot: Series = {
    x: x.domain ?? [],
    y: [market.spot, market.spot],
    label: "Spot",
    color: palette.reference,
    stroke: "dashed",
  };
  return [
    curveChart({
      title: "Forwards",
      note: "The forward in which each expiry's vols were implied.",
      x,
      y: { label: "Price" },
      series: [...curve("forward", "Forward", palette.series[0], 1), spot],
    }),
    curveChart({
      title: "Rates",
      note: "Continuously compounded. A stale spot distorts the short yields.",
      x,
      y: { label: "% a year", rule: 0 },
      series: [
        ...curve("rate", "Interest rate", palette.series[0], 100),
        ...curve("dividendYield", "Dividend yield or foreign rate", palette.series[1], 100),
      ],
    }),
  ];
}
