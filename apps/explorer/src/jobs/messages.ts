// What passes between the page and its workers.
import type { MissingInput } from "@heston/quotes";
import type { fitJob } from "../calibrate/job";
import type { fourierJob } from "../methods/fourier-job";
import type { schemesJob } from "../methods/schemes-job";
import type { profileJob } from "../model/profile";
import type { priceJob } from "../price/job";

/** Each job takes plain data, and tells of its progress and its results as updates. */
export interface Jobs {
  fit: typeof fitJob;
  profile: typeof profileJob;
  price: typeof priceJob;
  fourier: typeof fourierJob;
  schemes: typeof schemesJob;
}

/** What a job takes. */
export type InputOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
/** What a job sends back as it goes. */
export type UpdateOf<Name extends keyof Jobs> = Parameters<Parameters<Jobs[Name]>[1]>[0];

/** Why a job stopped. */
export interface Failure {
  message: string;
  missing?: MissingInput[];
}

/** A worker's message. */
export type Reply<Update> = { update: Update } | { failure: Failure } | { done: true };
