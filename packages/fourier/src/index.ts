export { carrMadanFft } from "./carr-madan";
export type { FourierChain, FourierResult, FourierSettings } from "./chain";
export { chourdakisFrft, type FrftSettings } from "./chourdakis";
export { type CosSettings, fangOosterleeCos } from "./cos";
export type { FftSettings } from "./on-grid";
export { carrMadanTimeValueFft } from "./time-value";
