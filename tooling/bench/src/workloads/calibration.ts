import { type CalibrationSettings, calibrate } from "@heston/calibration";
import { marketFromForwards, type Surface } from "@heston/core";
import { bestTime, compare, duration, report } from "../measure";
import { quantLib } from "../quantlib";
import { spxExpiries } from "../spx";

const expiries = spxExpiries();
const surface: Surface = {
  market: marketFromForwards({
    spot: expiries[0].forward,
    maturities: expiries.map(({ days }) => days / 365),
    forwards: expiries.map(({ forward }) => forward),
  }),
  quotes: expiries.flatMap(({ days, strikes, vols }) =>
    strikes.map((strike, i) => ({ maturity: days / 365, strike, vol: vols[i] })),
  ),
};

// QuantLib needs a first guess, and gets a good one: the surface's level, and an index's usual dynamics.
const START = { v0: 0.07, kappa: 2, theta: 0.06, sigma: 0.8, rho: -0.7 };
const peer = quantLib<{ rmse: number }>(
  ["calibrate", "fitting", 1, ...Object.values(START)],
  expiries.flatMap(({ days, forward, strikes, vols }) => strikes.map((strike, i) => [forward, strike, days, vols[i]])),
);

/** A fit is long enough that a time budget alone may run out before V8 has optimised it. No run keeps anything. */
function warmTime(settings: CalibrationSettings): number {
  for (let run = 0; run < 20; run++) calibrate(surface, settings);
  return bestTime(() => calibrate(surface, settings), 2);
}

const hestonSeconds = warmTime({});
const rmse = calibrate(surface).rmse.toFixed(9);
report({
  workload: `Calibration to ${surface.quotes.length.toLocaleString("en-US")} SPX quotes`,
  ...compare(hestonSeconds, peer?.seconds),
  target: "400×, goal 1,000×",
  notes: `RMSE ${rmse} with no first guess${peer ? `; QuantLib ${peer.rmse.toFixed(9)} from a good one` : ""}`,
});

const batesSeconds = warmTime({ model: "bates" });
report({
  workload: "Calibration of Bates to the same",
  ours: duration(batesSeconds),
  peer: `${duration(hestonSeconds)} (our Heston)`,
  target: "under 5× Heston's time",
  notes: `${(batesSeconds / hestonSeconds).toFixed(1)}× Heston's time; RMSE ${calibrate(surface, { model: "bates" }).rmse.toFixed(9)}`,
});
