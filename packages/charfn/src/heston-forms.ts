// Heston's two functions, f_j = exp(C + D·v0), as four papers write them.
import {
  add,
  arg,
  type Complex,
  complex,
  div,
  exp,
  expm1,
  log,
  log1p,
  mul,
  neg,
  scale,
  sqrt,
  sub,
} from "@heston/complex";
import { checkChoice, checkNumber, HestonError } from "@heston/core";
import { type CirParameters, checkCirParameters } from "./cir";
import { solveRiccati } from "./riccati";

/**
 * - `original`: Heston (1993). Its logarithm jumps between branches at long maturities, which gives wrong prices.
 * - `kahl-jaeckel`: the same, with the rotations counted (Kahl and Jäckel, 2005), so it does not jump.
 * - `little-trap`: Albrecher, Mayer, Schoutens and Tistaert (2007).
 * - `gatheral`: Gatheral (2006), whose own C is this one divided by θ.
 *
 * The first two overflow far out, and lose digits in proportion to 1/σ². The last two do neither.
 */
export type HestonForm = "original" | "kahl-jaeckel" | "little-trap" | "gatheral";

/** One of Heston's functions at one point: f = exp(C + D·v0). */
export interface HestonFunctionValue {
  readonly C: Complex;
  readonly D: Complex;
  readonly f: Complex;
}

/** What the forms share; `plus` and `minus` are β ± d. */
interface Terms {
  kappa: number;
  theta: number;
  sigma2: number;
  T: number;
  dT: Complex;
  plus: Complex;
  minus: Complex;
}

type Coefficients = Omit<HestonFunctionValue, "f">;

const ONE: Complex = { re: 1, im: 0 };
const FORMS: Record<HestonForm, (terms: Terms) => Coefficients> = {
  original: (terms) => growingForm(terms, (g, M) => log(div(M, sub(g, ONE)))),
  "kahl-jaeckel": (terms) => growingForm(terms, (g, M) => rotationCountedLog(g, M, terms.dT)),
  "little-trap": littleTrap,
  gatheral,
};

/**
 * Heston's f₁ or f₂ at a real `u`: the characteristic function of ln(S/F) after `maturity` years, under the stock
 * measure (`j` = 1) or the money-market measure (`j` = 2). Multiply by F^(iu) for that of ln S.
 */
export function hestonFunction(
  parameters: CirParameters & { readonly rho: number },
  j: 1 | 2,
  u: number,
  maturity: number,
  form: HestonForm = "little-trap",
): HestonFunctionValue {
  checkCirParameters(parameters);
  const { v0, kappa, theta, sigma, rho } = parameters;
  checkNumber("rho", rho, { min: -1, max: 1 });
  checkNumber("j", j, { min: 1, max: 2, integer: true });
  checkNumber("u", u);
  const T = checkNumber("maturity", maturity, { min: 0 });
  checkChoice("form", form, Object.keys(FORMS));

  const sigma2 = sigma * sigma;
  const beta = complex(j === 1 ? kappa - rho * sigma : kappa, -rho * sigma * u);
  const P = complex((-u * u) / 2, j === 1 ? u / 2 : -u / 2);
  let coefficients: Coefficients;
  if (sigma2 === 0 || u === 0) {
    // Every form is 0/0 here, and they share the limit.
    const { value, integral } = solveRiccati({ P, beta, R: sigma2 / 2 }, T);
    coefficients = { C: scale(integral, kappa * theta), D: value };
  } else {
    const product = scale(P, 2 * sigma2);
    const d = sqrt(sub(mul(beta, beta), product));
    const plus = beta.re >= 0 ? add(beta, d) : div(product, sub(beta, d));
    coefficients = FORMS[form]({ kappa, theta, sigma2, T, dT: scale(d, T), plus, minus: div(product, plus) });
  }
  const f = exp(add(coefficients.C, scale(coefficients.D, v0)));
  if (Number.isFinite(f.re + f.im + coefficients.C.re)) return { ...coefficients, f };
  throw new HestonError("not-converged", `The ${form} form overflows at u = ${u}; use the little-trap form.`);
}

/** Heston's own form, in g = (β + d)/(β − d) and M = g·e^(dT) − 1. `logRatio` is ln(M/(g − 1)) on some branch. */
function growingForm(terms: Terms, logRatio: (g: Complex, M: Complex) => Complex): Coefficients {
  const { kappa, theta, sigma2, T, dT, plus, minus } = terms;
  const g = div(plus, minus);
  const M = sub(mul(g, exp(dT)), ONE);
  return {
    C: scale(sub(scale(plus, T), scale(logRatio(g, M), 2)), (kappa * theta) / sigma2),
    D: mul(scale(plus, 1 / sigma2), div(expm1(dT), M)),
  };
}

function rotationCountedLog(g: Complex, M: Complex, dT: Complex): Complex {
  const rotations = (angle: number): number => Math.floor((angle + Math.PI) / (2 * Math.PI));
  const turns = rotations(arg(g) + dT.im) - rotations(arg(g));
  return add(sub(log(M), log(sub(g, ONE))), complex(0, 2 * Math.PI * turns));
}

function littleTrap({ kappa, theta, sigma2, T, dT, plus, minus }: Terms): Coefficients {
  const { ratio, logarithm } = decayingParts(div(minus, plus), dT);
  return {
    C: scale(sub(scale(minus, T), scale(logarithm, 2)), (kappa * theta) / sigma2),
    D: mul(scale(minus, 1 / sigma2), ratio),
  };
}

function gatheral({ kappa, theta, sigma2, T, dT, plus, minus }: Terms): Coefficients {
  const [rPlus, rMinus] = [scale(plus, 1 / sigma2), scale(minus, 1 / sigma2)];
  const { ratio, logarithm } = decayingParts(div(rMinus, rPlus), dT);
  const perTheta = scale(sub(scale(rMinus, T), scale(logarithm, 2 / sigma2)), kappa);
  return { C: scale(perTheta, theta), D: mul(rMinus, ratio) };
}

/** (1 − e^(−dT))/(1 − c·e^(−dT)) and ln((1 − c·e^(−dT))/(1 − c)). */
function decayingParts(c: Complex, dT: Complex): { ratio: Complex; logarithm: Complex } {
  const risen = neg(expm1(neg(dT)));
  return {
    ratio: div(risen, sub(ONE, mul(c, exp(neg(dT))))),
    logarithm: log1p(div(mul(c, risen), sub(ONE, c))),
  };
}
