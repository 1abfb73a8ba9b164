// All that a link holds. Its shape is version 1 of the link format: add to it, and never rename or remove.
import type { CalibrationKind } from "@heston/calibration";
import type { Market } from "@heston/core";
import { newTicket, type Ticket } from "./ticket";

/** The explorer's views, in the order of their tabs. */
export const VIEWS = ["calibrate", "model", "price", "methods"] as const;
/** The comparisons in the Methods view. */
export const TOPICS = ["trap", "fourier", "schemes"] as const;
/** The models that the explorer fits and shows. */
export const MODEL_KINDS: readonly CalibrationKind[] = [
  "heston",
  "bates",
  "double-heston",
  "piecewise-heston",
  "rough-heston",
];
/** The engines that the Price view offers. */
export const ENGINES = ["auto", "inversion", "pde", "mc"] as const;
/** How a fit may weight its quotes. */
export const WEIGHTS = ["equal", "spread", "vega", "expiry"] as const;
/** How a fit may count a large error. */
export const LOSSES = ["squared", "huber", "cauchy"] as const;
/** The maturities that the Model and Methods views take, in years. */
export const MATURITY_RANGE = { min: 0.001, max: 50 };
/** The paths that a simulation takes. */
export const PATHS_RANGE = { min: 1000, max: 1e9, integer: true };
/** The seeds that a simulation takes. */
export const SEED_RANGE = { min: 0, max: 2 ** 32 - 1, integer: true };
/** As many schemes as there are colours. */
export const MAX_SCHEMES = 7;

/** The name of a view. */
export type View = (typeof VIEWS)[number];

/** A model as JSON. */
export interface ModelJSON {
  kind: string;
  parameters: object;
}

/** What the page shows. Times are in years, and rates are fractions. */
export interface State {
  view: View;
  model: ModelJSON;
  market: Market;
  /** What the model was fitted to; empty if it was set by hand. */
  origin: string;
  /** The maturity of the Model view's charts. */
  maturity: number;
  calibrate: {
    /** Whether the example is open. A user's own file is never in a link. */
    example: boolean;
    /** The first is described, and the rest are compared with it. */
    models: CalibrationKind[];
    weights: (typeof WEIGHTS)[number];
    loss: (typeof LOSSES)[number];
    feller: boolean;
  };
  ticket: Ticket;
  pricing: { engine: (typeof ENGINES)[number]; paths: number; scheme: string; seed: number };
  methods: { topic: (typeof TOPICS)[number]; maturity: number; strikes: number; schemes: string[] };
}

/** The page without a link. */
export const INITIAL_STATE: State = {
  view: "calibrate",
  model: { kind: "heston", parameters: { v0: 0.04, kappa: 1.5, theta: 0.05, sigma: 0.6, rho: -0.7 } },
  market: { spot: 100, rate: 0.03, dividendYield: 0 },
  origin: "",
  maturity: 0.5,
  calibrate: { example: false, models: ["heston"], weights: "equal", loss: "squared", feller: false },
  ticket: newTicket("european", 100),
  pricing: { engine: "auto", paths: 1_000_000, scheme: "qe", seed: 1 },
  methods: { topic: "trap", maturity: 5, strikes: 1, schemes: ["qe", "euler", "euler-reflection", "milstein", "ijk"] },
};
