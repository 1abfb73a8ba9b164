import { heston } from "@heston/charfn";
import { carrMadanFft, chourdakisFrft, fangOosterleeCos } from "@heston/fourier";
import { priceChain } from "@heston/inversion";
import { bestTime, compare, duration, report } from "../measure";
import { quantLib } from "../quantlib";
import { SPX_PARAMETERS, spxExpiries } from "../spx";

const GRID_SIZE = 4096;

function worstError(prices: ArrayLike<number>, exact: ArrayLike<number>, scales: ArrayLike<number>): string {
  let worst = 0;
  for (let i = 0; i < prices.length; i++) worst = Math.max(worst, Math.abs(prices[i] - exact[i]) / scales[i]);
  return worst.toExponential(0);
}

function cosOnSpx(): void {
  const expiries = spxExpiries();
  const all = (engine: (...args: Parameters<typeof priceChain>) => Float64Array): Float64Array[] => {
    const model = heston(SPX_PARAMETERS);
    return expiries.map(({ forward, strikes, days }) =>
      engine(model, { spot: forward }, { type: "otm", strikes, maturity: days / 365 }),
    );
  };
  const cos = (): Float64Array[] => all((model, market, chain) => fangOosterleeCos(model, market, chain).prices);
  const { v0, kappa, theta, sigma, rho } = SPX_PARAMETERS;
  const rows = expiries.flatMap(({ forward, strikes, days }) =>
    strikes.map((strike) => [forward, strike, days / 365, v0, kappa, theta, sigma, rho]),
  );
  const peer = quantLib<{ prices: number[] }>(["price", "cos", 5], rows);
  const [exact, ours] = [all(priceChain), cos()].map((chains) => chains.flatMap((prices) => [...prices]));
  const error = (prices: number[]): string =>
    worstError(
      prices,
      exact,
      rows.map(([forward]) => forward),
    );
  report({
    workload: `COS on the ${rows.length.toLocaleString("en-US")} SPX strikes`,
    ...compare(bestTime(cos, 2), peer?.seconds),
    target: "20×",
    notes: `Worst error over the forward: ${error(ours)}${peer ? `; QuantLib's COS engine ${error(peer.prices)}` : ""}`,
  });
}

function wholeGrid(name: string, method: typeof carrMadanFft): void {
  const [market, chain] = [{ spot: 1 }, { type: "otm", maturity: 0.5 } as const];
  const run = (): ReturnType<typeof method> => method(heston(SPX_PARAMETERS), market, chain, { size: GRID_SIZE });
  const { strikes, prices } = run();
  const exact = priceChain(heston(SPX_PARAMETERS), market, { ...chain, strikes });
  report({
    workload: `A ${strikes.length.toLocaleString("en-US")}-strike grid by ${name}`,
    ours: duration(bestTime(run)),
    notes: `Worst error over the forward: ${worstError(
      prices,
      exact,
      strikes.map(() => market.spot),
    )}`,
  });
}

cosOnSpx();
wholeGrid("FFT", carrMadanFft);
wholeGrid("fractional FFT", chourdakisFrft);
