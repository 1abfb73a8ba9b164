import { buildSurface, readChain, type SurfaceResult } from "@heston/quotes";
import { chainSettings, surfaceSettings } from "../flags/reading";
import { naming } from "../io/failure";
import { readInputs } from "../io/read";

/** The clean surface of market files, merged and read as the flags say. */
export async function readSurface(paths: string[], flags: object): Promise<SurfaceResult> {
  const [reading, cleaning] = [chainSettings(flags), surfaceSettings(flags)];
  const inputs = await readInputs(paths);
  const files = inputs.map(({ bytes, fileName }) => ({ bytes, fileName }));
  const read = async (): Promise<SurfaceResult> => buildSurface(await readChain(files, reading), cleaning);
  return inputs.length === 1 ? naming(inputs[0].label, read) : read();
}
