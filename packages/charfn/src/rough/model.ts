// El Euch and Rosenbaum (2019): ψ = v0·I^(1−α)h + κθ·I¹h at T, where D^α h = P − βh + Rh² has Heston's coefficients
// and α = hurst + ½. With h = P·T^α·H(t/T), that is ψ = PT·(v0·V + κθ·T^α·W), where H has the coefficients β·T^α and
// Q = PR·T^(2α), and V and W are its two integrals.
import { add, type Complex, type ComplexArray, complex, complexArray, mul, scale, sub } from "@heston/complex";
import { HestonError } from "@heston/core";
import { BaseModel } from "../base-model";
import { bisectMoment } from "../critical-moment";
import { HESTON_RANGES, type HestonParameters } from "../heston/parameters";
import type { FreeParameter, GreekTerms, Model, Tail } from "../model";
import { checkParameters, fromValues, listParameters, type Ranges } from "../parameters";
import { coefficientsAt } from "../piecewise/periods";
import { riccatiExplosionTime } from "../riccati";
import { at, put } from "../scratch";
import type { Integrals } from "./march";
import { factorial, Mesh } from "./mesh";
import { bumpUnit, type Equation, equation, settledIntegrals, solveAll } from "./solve";

/** v = v0 + the fractional integral, of order hurst + ½, of κ(θ − v)dt + σ√v dW. */
export interface RoughHestonParameters extends HestonParameters {
  /** The Hurst exponent of the variance, above 0 and up to ½, which is Heston. */
  hurst: number;
}

/** A rough Heston model. */
export type RoughHestonModel = Model<"rough-heston", RoughHestonParameters>;

const RANGES: Ranges<keyof RoughHestonParameters> = /* @__PURE__ */ Object.assign({}, HESTON_RANGES, {
  hurst: { above: 0, max: 0.5 },
});
const ACCURACY = 1e-9;
/** The mesh cannot follow h up to an explosion, so the strip ends where that lies this far on in t^α. */
const EXPLOSION_MARGIN = 1.5;
/** Near ρ = ±1, steeper rays pass close to singularities of h. */
const MAX_ANGLE = 0.6;
const BUMP = 3e-5;

/** V and W, and the derivatives of ψ/PT in β, Q, ln T^α, and α through the mesh alone. */
interface Slopes extends Integrals, Record<"byBeta" | "byQ" | "byLogX" | "byMesh", Complex> {}

class RoughHeston extends BaseModel<"rough-heston", RoughHestonParameters> {
  readonly #mesh: Mesh;
  #bumpedMeshes: Mesh[] | undefined;

  constructor(parameters: RoughHestonParameters, known?: Mesh) {
    super("rough-heston", checkParameters(RANGES, parameters));
    const alpha = this.parameters.hurst + 0.5;
    this.#mesh = known?.alpha === alpha ? known : new Mesh(alpha);
    Object.freeze(this);
  }

  override get accuracy(): number {
    return ACCURACY;
  }

  logCharacteristic(u: Complex, maturity: number): Complex {
    const batch = complexArray(1);
    put(batch, 0, u);
    this.logCharacteristicBatch(batch, 1, maturity, batch);
    if (Number.isFinite(batch.re[0])) return at(batch, 0);
    throw new HestonError(
      "not-converged",
      `The rough Heston equation has no solution at u = ${u.re} + ${u.im}i; keep −Im u inside the moment strip.`,
    );
  }

  override logCharacteristicBatch(points: ComplexArray, count: number, T: number, out: ComplexArray): void {
    const equations = this.#equations(points, count, T);
    solveAll(this.#mesh, equations).forEach(([marched], j) => {
      const integrals = Number.isFinite(marched.V.re)
        ? marched
        : (settledIntegrals(this.#mesh, equations[j]) ?? marched);
      put(out, j, mul(this.#prefactor(at(points, j), T), this.#combine(integrals, T)));
    });
  }

  override gradientBatch(points: ComplexArray, count: number, T: number, out: readonly ComplexArray[]): void {
    const { kappa, theta, sigma, rho } = this.parameters;
    const { alpha } = this.#mesh;
    // The mesh's weights are smooth in α a little way past both ends of its range.
    this.#bumpedMeshes ??= [new Mesh(alpha - BUMP), new Mesh(alpha + BUMP)];
    const x = T ** alpha;
    this.#slopes(this.#equations(points, count, T), T, this.#bumpedMeshes).forEach(
      ({ V, W, byBeta, byQ, byLogX, byMesh }, j) => {
        const u = at(points, j);
        const PT = this.#prefactor(u, T);
        const alongU = scale(mul(complex(u.im, -u.re), byBeta), x);
        [
          V,
          scale(add(scale(W, theta), byBeta), x),
          scale(W, kappa * x),
          add(scale(alongU, rho), scale(mul(PT, byQ), sigma * T ** (2 * alpha - 1))),
          scale(alongU, sigma),
          add(byMesh, scale(byLogX, T > 0 ? Math.log(T) : 0)),
        ].forEach((slope, n) => {
          put(out[n], j, mul(PT, slope));
        });
      },
    );
  }

  override greekTermsBatch(points: ComplexArray, count: number, T: number, out: GreekTerms): void {
    this.#slopes(this.#equations(points, count, T), T).forEach((slopes, j) => {
      const P = this.#prefactor(at(points, j), 1);
      put(out.maturity, j, mul(P, add(this.#combine(slopes, T), scale(slopes.byLogX, this.#mesh.alpha))));
      put(out.volatility2, j, scale(mul(P, slopes.V), 2 * T));
      put(out.volatility, j, scale(at(out.volatility2, j), Math.sqrt(this.parameters.v0)));
    });
  }

  #equations(points: ComplexArray, count: number, T: number): Equation[] {
    const x = T ** this.#mesh.alpha;
    return Array.from({ length: count }, (_, j) => {
      const { P, beta, R } = coefficientsAt(this.parameters, at(points, j));
      return equation(scale(beta, x), scale(P, R * x * x));
    });
  }

  #prefactor(u: Complex, T: number): Complex {
    return scale(coefficientsAt(this.parameters, u).P, T);
  }

  /** ψ/PT. */
  #combine({ V, W }: Integrals, T: number): Complex {
    const { v0, kappa, theta } = this.parameters;
    return add(scale(V, v0), scale(W, kappa * theta * T ** this.#mesh.alpha));
  }

  /** Central differences, which reach across `meshes` too if there are two. */
  #slopes(equations: Equation[], T: number, meshes: Mesh[] = []): Slopes[] {
    const { kappa, theta } = this.parameters;
    const variants = [
      ...[-BUMP, BUMP].map((beta) => ({ mesh: this.#mesh, beta, Q: 0 })),
      ...[-BUMP, BUMP].map((Q) => ({ mesh: this.#mesh, beta: 0, Q })),
      ...meshes.map((mesh) => ({ mesh, beta: 0, Q: 0 })),
    ];
    const driftWeight = kappa * theta * T ** this.#mesh.alpha;
    return solveAll(this.#mesh, equations, variants).map(([{ V, W }, ...nearby], j) => {
      const difference = (n: number, unit: number): Complex =>
        scale(sub(this.#combine(nearby[n + 1], T), this.#combine(nearby[n], T)), 0.5 / (BUMP * unit));
      const unit = bumpUnit(equations[j]);
      const [byBeta, byQ] = [difference(0, unit), difference(2, unit * unit)];
      const throughEquation = add(mul(byBeta, equations[j].beta), scale(mul(byQ, equations[j].Q), 2));
      const byMesh = meshes.length > 0 ? difference(4, 1) : complex(0);
      return { V, W, byBeta, byQ, byLogX: add(throughEquation, scale(W, driftWeight)), byMesh };
    });
  }

  /** The time of explosion, in t^α, is close to a geometric mean of its closed forms at α = 1 and α = 0. */
  criticalMoment(side: 1 | -1, maturity: number, precision?: number): number {
    const { v0, kappa, theta } = this.parameters;
    if (v0 === 0 && kappa * theta === 0) return side * Infinity;
    const { alpha } = this.#mesh;
    const isInside = (p: number): boolean => {
      const coefficients = coefficientsAt(this.parameters, complex(0, -p));
      const { P, beta, R } = coefficients;
      const rate = 2 * Math.sqrt(P.re * R) - beta.re;
      const explosion = rate > 0 ? riccatiExplosionTime(coefficients) ** alpha * rate ** (alpha - 1) : Infinity;
      return factorial(alpha) * explosion > EXPLOSION_MARGIN * maturity ** alpha;
    };
    return bisectMoment(side, isInside, precision);
  }

  /** Far out, h is at Heston's limit almost from the start. */
  tail(_p: number, maturity: number): Tail {
    const { v0, kappa, theta, sigma, rho, hurst } = this.parameters;
    const size = ((v0 * maturity ** (0.5 - hurst)) / factorial(0.5 - hurst) + kappa * theta * maturity) / sigma;
    const [decay, drift] = size < Infinity ? [size * Math.sqrt((1 - rho) * (1 + rho)), -rho * size] : [Infinity, 0];
    return { decay, drift, minAngle: -MAX_ANGLE, maxAngle: MAX_ANGLE };
  }

  freeParameters(): FreeParameter[] {
    return listParameters(RANGES, this.parameters);
  }

  withFreeParameters(values: ArrayLike<number>): RoughHestonModel {
    return new RoughHeston(fromValues(RANGES, values), this.#mesh);
  }
}

/** The rough Heston model of El Euch and Rosenbaum (2019). Its prices are within 1e-8 of the spot. */
export function roughHeston(parameters: RoughHestonParameters): RoughHestonModel {
  return new RoughHeston(parameters);
}
