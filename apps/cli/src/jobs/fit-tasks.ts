import { stringifyModelFile } from "@heston/calibration";
import { HestonError } from "@heston/core";
import { buildSurface, type Chain, readChains } from "@heston/quotes";
import { fitSurface } from "../inputs/fit";
import type { CalibrateTask, Fit, ReadTask, Results } from "./job";

export function fitChain({ chain, cleaning, settings }: Omit<CalibrateTask, "task">): Fit {
  const { underlying, quoteDate } = chain;
  try {
    return {
      underlying,
      quoteDate,
      modelFile: stringifyModelFile(fitSurface(buildSurface(chain, cleaning), settings).file),
    };
  } catch (error) {
    return { underlying, quoteDate, error: ownMessage(error) };
  }
}

export async function readFile({ base64, reading, cleaning, settings }: ReadTask): Promise<Results["read"]> {
  let chains: Chain[];
  try {
    chains = await readChains(Buffer.from(base64, "base64"), reading);
  } catch (error) {
    return { fit: { error: ownMessage(error) } };
  }
  return chains.length === 1 ? { fit: fitChain({ chain: chains[0], cleaning, settings }) } : { chains };
}

function ownMessage(error: unknown): string {
  if (error instanceof HestonError) return error.message;
  throw error;
}
