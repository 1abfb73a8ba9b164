import { HestonError } from "@heston/core";
import * as z from "zod/mini";
import { JOB_FORMAT, JOB_VERSION, type Job } from "./job";

// Models, markets, contracts and settings are checked by the packages that take them, so here only as objects.
const object = z.looseObject({});
const count = z.int().check(z.nonnegative());
const header = { format: z.literal(JOB_FORMAT), version: z.literal(JOB_VERSION) };
const fitting = { cleaning: object, settings: object };
const chain = z.looseObject({
  exercise: z.enum(["european", "american"]),
  quotedIn: z.enum(["currency", "underlying", "vol"]),
  expiries: z.array(z.looseObject({ maturity: z.number(), quotes: z.array(z.object({ strike: z.number() })) })),
  dropped: z.record(z.string(), count),
  notes: z.array(z.string()),
  warnings: z.array(z.string()),
});

const schema = z.discriminatedUnion("task", [
  z.strictObject({
    ...header,
    task: z.literal("price"),
    model: object,
    market: object,
    positions: z.array(z.unknown()),
    settings: object,
  }),
  z.strictObject({ ...header, task: z.literal("calibrate"), chain, ...fitting }),
  z.strictObject({ ...header, task: z.literal("read"), base64: z.string(), reading: object, ...fitting }),
  z.strictObject({ ...header, task: z.literal("simulate"), simulation: object, first: count, end: count }),
]);

/** Throws unless `data` is a job that this release can run. */
export function checkJob(data: unknown): asserts data is Job {
  const { format, version } = (data ?? {}) as Record<string, unknown>;
  if (format === JOB_FORMAT && typeof version === "number" && version > JOB_VERSION) {
    throw new HestonError(
      "unsupported",
      `The job has version ${version}, and this worker reads up to ${JOB_VERSION}; upgrade the worker.`,
    );
  }
  const { error } = schema.safeParse(data);
  if (!error) return;
  const [issue] = error.issues;
  const field = [...issue.path, ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])].join(".");
  throw new HestonError(
    "invalid-argument",
    `This is not a valid ${JOB_FORMAT}${field && `: its field "${field}" is wrong, missing or unknown`}.`,
  );
}
