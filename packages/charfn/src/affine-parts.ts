import { abs, complex, scale, sub } from "@heston/complex";
import { checkModel } from "./base-model";
import type { DoubleHestonParameters } from "./double-heston";
import type { HestonParameters } from "./heston/parameters";
import { type AffineParts, constantFactor, pathLogCharacteristic, type VarianceFactor } from "./joint";
import type { BatesParameters } from "./jumps/bates";
import { merton } from "./jumps/levy-models";
import type { Model } from "./model";
import type { PiecewiseHestonParameters } from "./piecewise/model";

/**
 * The parts of a Heston, piecewise, double Heston, Bates, Black–Scholes or Lévy model; undefined for any other.
 * A model of your own counts as Lévy if its ψ is proportional to the maturity.
 */
export function affineParts(model: Model): AffineParts | undefined {
  checkModel(model);
  if (model.displacement || model.kind === "rough-heston") return undefined;
  return verifiedParts(model) ?? (isLinearInTime(model) ? { factors: [], levy: model } : undefined);
}

/** A model of the user's own may share a built-in kind's name, so the parts must be seen to add up to it. */
function verifiedParts(model: Model): AffineParts | undefined {
  try {
    const parts = partsByKind(model);
    if (!parts) return undefined;
    const u = complex(1, -0.5);
    const psi = model.logCharacteristic(u, 1);
    const gap = abs(sub(pathLogCharacteristic(parts, [{ until: 1, logReturn: u }]), psi));
    return gap <= 1e-9 * (1 + abs(psi)) ? parts : undefined;
  } catch {
    return undefined;
  }
}

function partsByKind(model: Model): AffineParts | undefined {
  const withJumps = (factors: VarianceFactor[], parameters: object): AffineParts => {
    const levy = merton({ vol: 0, jumpIntensity: 0, jumpLogMean: 0, jumpLogStdDev: 0, ...parameters });
    return { factors, levy, jumpDiffusion: levy.parameters };
  };
  switch (model.kind) {
    case "heston":
      return { factors: [constantFactor(model.parameters as HestonParameters)] };
    case "double-heston":
      return { factors: (model.parameters as DoubleHestonParameters).factors.map(constantFactor) };
    case "piecewise-heston": {
      const { v0, pieces } = model.parameters as PiecewiseHestonParameters;
      return { factors: [{ v0, pieces: pieces.with(-1, { ...pieces[pieces.length - 1], until: Infinity }) }] };
    }
    case "bates": {
      const { jumpIntensity, jumpLogMean, jumpLogStdDev, ...diffusion } = model.parameters as BatesParameters;
      return withJumps([constantFactor(diffusion)], { jumpIntensity, jumpLogMean, jumpLogStdDev });
    }
    case "black-scholes":
    case "merton":
      return withJumps([], model.parameters);
    default:
      return undefined;
  }
}

function isLinearInTime(model: Model): boolean {
  return [complex(1, -0.5), complex(20, -0.5)].every((u) => {
    const yearly = model.logCharacteristic(u, 1);
    const gap = (T: number): number => abs(sub(scale(model.logCharacteristic(u, T), 1 / T), yearly));
    return [1 / 256, 1 / 8, 4, 64].every((T) => gap(T) <= 1e-13 * abs(yearly));
  });
}
