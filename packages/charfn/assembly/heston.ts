// Heston's ψ and its derivatives, two points at a time. src/heston/coefficients.ts is the twin and explains the
// symbols. A point where these formulas would lose digits gets NaN, and the twin takes it.
export { derivatives } from "./heston-derivatives";
export { logCharacteristic } from "./heston-psi";
