// Where the engine's arrays lie in its scratch memory, in doubles, as in assembly/sums.ts. A complex array is two
// rows, real then imaginary. Rows that are never touched cost address space only.

/** The most nodes on a contour, and the most strikes in one series. */
export const CAPACITY = 32768;
/** The extra cache line keeps the rows from sharing cache sets. */
export const ROW = 32776;

/** The sums of the even and of the odd terms' real parts, then the sum of all their moduli. */
export const TOTALS = 0;
export const MOMENTS = 8;
/** The nodes z. */
export const Z = 128;
export const PSI = Z + 2 * ROW;
export const WEIGHT = Z + 4 * ROW;
export const TERM = Z + 6 * ROW;
/** ζ = −i(z + ip)/b, the rate at which a term changes with the scaled log strike. */
export const ZETA = Z + 8 * ROW;
export const ZETA_NORM = Z + 10 * ROW;
export const ZETA_POWER = Z + 11 * ROW;
export const EVEN = Z + 12 * ROW;
export const ODD = Z + 13 * ROW;
/** b·(k − k₀) for each strike of a series about k₀. */
export const OFFSET = Z + 14 * ROW;
export const TILT = Z + 15 * ROW;
export const VALUE = Z + 16 * ROW;
/** The factors that turn terms into sensitivities, packed: each has its real parts, then its imaginary ones. */
export const FACTORS = Z + 17 * ROW;

/** The arithmetic on those rows, which the kernel and its twin both provide. */
export interface Sums {
  /** Fills Z with z = −ip + bCos·sinh t + i·bSin·(cosh t − 1) at t = jh, and WEIGHT with −dz/(π·z(z + i)). */
  layNodes(from: number, to: number, p: number, bCos: number, bSin: number, h: number): void;
  /** Fills TERM with WEIGHT·exp(PSI + (1 − iz)k − shift), and TOTALS with its sums. */
  sumTerms(count: number, k: number, shift: number): void;
  /** Fills ZETA, its squared modulus, and |ζ| to the even power `order`. */
  prepareSeries(count: number, p: number, b: number, order: number): void;
  /** A bound on Σ|TERM|·|ζ|^order. */
  remainderSize(count: number): number;
  /** Fills TILT with exp(rate·OFFSET). */
  tilt(strikes: number, rate: number): void;
  /** Fills VALUE with TILT·Re Σ TERM·factor·exp(ζ·OFFSET), to `order` powers. A `factor` of 0 means none. */
  sumSeries(count: number, factor: number, order: number, strikes: number): void;
}
