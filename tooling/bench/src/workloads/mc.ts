import { type HestonParameters, heston } from "@heston/charfn";
import { price } from "@heston/inversion";
import { type MonteCarloContract, type MonteCarloResult, monteCarloPrice, monteCarloPriceParallel } from "@heston/mc";
import { bestTime, compare, duration, report } from "../measure";
import { quantLib } from "../quantlib";

const MARKET = { spot: 100 };
const FELLER = { v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 };
const ANDERSEN_I = { v0: 0.04, kappa: 0.5, theta: 0.04, sigma: 1, rho: -0.9 };
const CALL = { type: "call", strike: 100, maturity: 1 } as const;
const SIZE = { paths: 10_000, steps: 100 };
const PEER_RUNS = 3;

type Priced = Pick<MonteCarloResult, "price" | "standardError">;

/** Both sides take the same paths and steps of QE with its correction, on one thread, with no variance reduction. */
function qeStep(name: string, parameters: HestonParameters, maturity: number): void {
  const { v0, kappa, theta, sigma, rho } = parameters;
  const model = heston(parameters);
  const option = { ...CALL, maturity };
  const row = [MARKET.spot, option.strike, maturity, v0, kappa, theta, sigma, rho];
  const peers = Array.from({ length: PEER_RUNS }, () => quantLib<Priced>(["mc", SIZE.paths, SIZE.steps], [row]));
  const steps = SIZE.paths * SIZE.steps;
  const peer = peers[0] && Math.min(...peers.map((run) => run?.seconds ?? Infinity)) / steps;
  const time = (contract: MonteCarloContract): number =>
    bestTime(() => monteCarloPrice(model, MARKET, contract, SIZE)) / steps;
  const truth = price(model, MARKET, option);
  const error = (result: Priced): string => `${(result.price - truth).toFixed(2)} ± ${result.standardError.toFixed(2)}`;
  const ours = error(monteCarloPrice(model, MARKET, option, SIZE));
  report({
    workload: `QE step, ${name}`,
    ...compare(time(option), peer),
    target: "35×, goal 60×",
    notes: `European call; error ${ours}${peers[0] ? `, QuantLib ${error(peers[0])}` : ""}`,
  });
  const fixings = Array.from({ length: SIZE.steps }, (_, k) => maturity * ((k + 1) / SIZE.steps));
  report({
    workload: `QE step with the spot read each step, ${name}`,
    ...compare(time({ ...option, kind: "asian", average: "arithmetic", fixings }), peer),
    notes: "An arithmetic Asian, against QuantLib's European",
  });
}

/** One long run, from starting the workers to stopping them. */
async function longRun(workers: number): Promise<{ seconds: number; price: number }> {
  const start = performance.now();
  const result = await monteCarloPriceParallel(heston(FELLER), MARKET, CALL, { paths: 1e8, steps: 8, workers });
  return { seconds: (performance.now() - start) / 1000, price: result.price };
}

qeStep("Feller holds", FELLER, 1);
qeStep("Andersen's case I", ANDERSEN_I, 10);

const one = await longRun(1);
const two = await longRun(2);
report({
  workload: "1e8 paths of 8 steps, two workers",
  ...compare(two.seconds, one.seconds),
  peer: `${duration(one.seconds)} on one worker`,
  target: "1.7×, under 200 MB",
  notes: `${one.price === two.price ? "The same bits" : "The bits differ"}; peak memory ${Math.round((process.resourceUsage().maxRSS * 1024) / 1e6)} MB`,
});
