import {
  type AffineParts,
  affineParts,
  blackScholes,
  type Model,
  type PathLeg,
  pathLogCharacteristic,
} from "@heston/charfn";
import { type Complex, complex } from "@heston/complex";
import type { Law } from "./law";

/** The law of X = ln(S/F) at `maturity`. */
export function modelLaw(model: Model, maturity: number): Law {
  const parts = model.kind === "bates" || model.kind === "merton" ? affineParts(model) : undefined;
  return {
    logCharacteristic: (u) => model.logCharacteristic(u, maturity),
    logCharacteristicBatch: (points, count, out) => model.logCharacteristicBatch(points, count, maturity, out),
    logMoment: (p) => model.logMoment(p, maturity),
    angles: (p) => model.tail(p, maturity),
    part: parts && byJumpCount(parts, (u) => [{ until: maturity, logReturn: u }], maturity),
    accuracy: model.accuracy,
  };
}

/** The same X under the stock measure, whose density is exp(X) times that of the money-market measure. */
export function stockLaw(model: Model, maturity: number): Law {
  return tilted(modelLaw(model, maturity));
}

/** The law whose characteristic function at u is that of these legs, which span `horizon` years. */
export function lawOfLegs(parts: AffineParts, legsAt: (u: Complex) => PathLeg[], horizon: number): Law {
  return {
    logCharacteristic: (u) => pathLogCharacteristic(parts, legsAt(u)),
    logMoment: (p) => pathLogCharacteristic(parts, legsAt(complex(0, -p))).re,
    angles: (p) => parts.levy?.tail(p, horizon) ?? { minAngle: -Math.PI / 4, maxAngle: Math.PI / 4 },
  };
}

/** `Law.part` for a log return over `tau` years with normal jumps: given n of them, they add a normal variable. */
export function byJumpCount(
  { factors, jumpDiffusion }: AffineParts,
  legsAt: (u: Complex) => PathLeg[],
  tau: number,
): Law["part"] {
  if (!jumpDiffusion) return undefined;
  const { vol, jumpIntensity, jumpLogMean, jumpLogStdDev } = jumpDiffusion;
  const count = jumpIntensity * tau;
  if (count === 0) return undefined;
  const diffusion = lawOfLegs({ factors, levy: blackScholes({ vol }) }, legsAt, tau);
  const compensator = count * Math.expm1(jumpLogMean + jumpLogStdDev ** 2 / 2);
  return (n) => {
    let logWeight = -count;
    for (let j = 1; j <= n; j++) logWeight += Math.log(count / j);
    return plusNormal(diffusion, n * jumpLogMean - compensator, n * jumpLogStdDev ** 2, logWeight);
  };
}

/** The law of X plus an independent normal variable, with its mass multiplied by exp(`logWeight`). */
export function plusNormal(law: Law, mean: number, variance: number = 0, logWeight: number = 0): Law {
  const { part } = law;
  return {
    logCharacteristic(u) {
      const { re, im } = law.logCharacteristic(u);
      return complex(
        re + logWeight - mean * u.im - (variance * (u.re - u.im) * (u.re + u.im)) / 2,
        im + u.re * (mean - variance * u.im),
      );
    },
    logMoment: (p) => law.logMoment(p) + logWeight + p * (mean + (variance * p) / 2),
    angles: law.angles,
    part: part && ((n) => plusNormal(part(n), mean, variance, logWeight)),
    accuracy: law.accuracy,
  };
}

/** Whether X is zero for certain, as at maturity or with no volatility. It holds for either measure. */
export function isCertain(model: Model, maturity: number): boolean {
  return maturity === 0 || model.logMoment(0.5, maturity) === 0;
}

function tilted({ logCharacteristic, logCharacteristicBatch, logMoment, angles, part, accuracy }: Law): Law {
  return {
    logCharacteristic: (u) => logCharacteristic(complex(u.re, u.im - 1)),
    logCharacteristicBatch:
      logCharacteristicBatch &&
      (({ re, im }, count, out) => logCharacteristicBatch({ re, im: im.map((y) => y - 1) }, count, out)),
    logMoment: (p) => logMoment(p + 1),
    angles: angles && ((p) => angles(p + 1)),
    part: part && ((n) => tilted(part(n))),
    accuracy,
  };
}
