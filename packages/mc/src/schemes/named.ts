import { checkChoice } from "@heston/core";
import { balancedImplicit } from "./balanced-implicit";
import { broadieKaya } from "./broadie-kaya";
import { choiKwok } from "./choi-kwok";
import { fullTruncation, reflection } from "./euler";
import { ijk } from "./ijk";
import { logVariance } from "./log-variance";
import { milstein } from "./milstein";
import { momentMatching } from "./moment-matching";
import { pathwise } from "./pathwise";
import { qe, uncorrectedQe } from "./qe";
import type { Scheme } from "./scheme";
import { inLevels } from "./spot-steps";
import { truncatedGaussian } from "./truncated-gaussian";

/** The names that the `scheme` setting takes, the default first. */
export const SCHEME_NAMES = [
  "qe",
  "qe-uncorrected",
  "euler",
  "euler-levels",
  "euler-reflection",
  "euler-reflection-levels",
  "log-variance",
  "milstein",
  "milstein-weighted",
  "milstein-implicit",
  "balanced-implicit",
  "pathwise",
  "ijk",
  "moment-matching",
  "truncated-gaussian",
  "truncated-gaussian-uncorrected",
  "broadie-kaya",
  "choi-kwok",
] as const;

/** The name of a built-in scheme. */
export type SchemeName = (typeof SCHEME_NAMES)[number];

const SCHEMES: Record<SchemeName, () => Scheme> = {
  qe: () => qe,
  "qe-uncorrected": () => uncorrectedQe,
  euler: () => fullTruncation,
  "euler-levels": () => inLevels(fullTruncation),
  "euler-reflection": () => reflection,
  "euler-reflection-levels": () => inLevels(reflection),
  "log-variance": () => logVariance,
  milstein: () => milstein(0),
  "milstein-weighted": () => milstein(0.5),
  "milstein-implicit": () => milstein(1),
  "balanced-implicit": () => balancedImplicit,
  pathwise: () => pathwise,
  ijk: () => ijk,
  "moment-matching": () => momentMatching,
  "truncated-gaussian": () => truncatedGaussian(true),
  "truncated-gaussian-uncorrected": () => truncatedGaussian(false),
  "broadie-kaya": () => broadieKaya,
  "choi-kwok": () => choiKwok(),
};

/** The scheme that a setting names or is. */
export function resolveScheme(scheme: SchemeName | Scheme): Scheme {
  if (typeof scheme === "object" && typeof scheme?.step === "function") return scheme;
  return SCHEMES[checkChoice("scheme", scheme, SCHEME_NAMES)]();
}
