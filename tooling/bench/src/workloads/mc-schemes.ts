// Each scheme's time to a root-mean-square error, bias and sampling together, on an at-the-money call.
import { heston } from "@heston/charfn";
import { price } from "@heston/inversion";
import { monteCarloPrice, SCHEME_NAMES, type SchemeName } from "@heston/mc";
import { bestTime, duration, report } from "../measure";

const MODEL = heston({ v0: 0.06, kappa: 2, theta: 0.04, sigma: 0.3, rho: -0.7 });
const MARKET = { spot: 100 };
const CALL = { type: "call", strike: 100, maturity: 1 } as const;
const TRUTH = price(MODEL, MARKET, CALL);
const ERROR = 0.05;
const MOST_STEPS = 64;

/** The fewest steps, by doubling, whose bias leaves at least half of the squared error to sampling. */
function enoughSteps(scheme: SchemeName): { steps: number; bias: number } {
  // It is exact, and too slow to have that measured.
  if (scheme === "broadie-kaya") return { steps: 1, bias: 0 };
  for (let steps = 1; ; steps *= 2) {
    const bias = monteCarloPrice(MODEL, MARKET, CALL, { scheme, steps, ...precisely(scheme) }).price - TRUTH;
    if (bias * bias <= (ERROR * ERROR) / 2 || steps === MOST_STEPS) return { steps, bias };
  }
}

/** Settings that measure a bias to about 0.01. Sobol points miss the noise of schemes that draw their own. */
function precisely(scheme: SchemeName): { sobol: boolean; paths: number } {
  return /levels|choi/.test(scheme) ? { sobol: false, paths: 2 ** 20 } : { sobol: true, paths: 2 ** 15 };
}

for (const scheme of SCHEME_NAMES) {
  const workload = `Time to an error of ${ERROR} in ${TRUTH.toFixed(2)}: ${scheme}`;
  const { steps, bias } = enoughSteps(scheme);
  const notes = `${steps} step${steps > 1 ? "s" : ""}, bias ${bias.toFixed(2)}`;
  if (bias * bias > (ERROR * ERROR) / 2) {
    report({ workload, ours: "not reached", notes });
    continue;
  }
  const settings = { scheme, steps, paths: 8192 };
  const { standardError } = monteCarloPrice(MODEL, MARKET, CALL, settings);
  const runs = standardError ** 2 / (ERROR * ERROR - bias * bias);
  const seconds = runs * bestTime(() => monteCarloPrice(MODEL, MARKET, CALL, settings), 0.1);
  report({
    workload,
    ours: duration(seconds),
    notes: `${notes}, ${Math.round((runs * settings.paths) / 1000)},000 paths`,
  });
}
