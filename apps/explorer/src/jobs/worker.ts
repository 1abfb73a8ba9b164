// Runs one job at a time. Each job's code is fetched only when it is first asked for.
import type { Failure, Jobs, Reply } from "./messages";

const LOADERS: { [Name in keyof Jobs]: () => Promise<Jobs[Name]> } = {
  fit: async () => (await import("../calibrate/job")).fitJob,
  profile: async () => (await import("../model/profile")).profileJob,
  price: async () => (await import("../price/job")).priceJob,
  fourier: async () => (await import("../methods/fourier-job")).fourierJob,
  schemes: async () => (await import("../methods/schemes-job")).schemesJob,
};

const reply = (message: Reply<unknown>): void => postMessage(message);

addEventListener("message", async ({ data }: MessageEvent<{ name: keyof Jobs; input: never }>) => {
  try {
    const job = await LOADERS[data.name]();
    await job(data.input, (update: unknown) => reply({ update }));
    reply({ done: true });
  } catch (error) {
    const { message, missing } = error as Failure;
    reply({ failure: { message, missing } });
  }
});
