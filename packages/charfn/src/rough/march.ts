// Solves D^α H = 1 − βH + QH² on 0 < t ≤ 1, from H(0) = 0, by Newton's method on one panel after another.
// This is the twin of assembly/rough.ts.
import { abs, add, type Complex, complex, div, mul, scale, sub } from "@heston/complex";
import { factorial, type Mesh, POINTS, RATIO } from "./mesh";

/** The integrals of H of the orders 1 − α and 1, at t = 1. */
export interface Integrals {
  V: Complex;
  W: Complex;
}

const ONE: Complex = { re: 1, im: 0 };
const MAX_STEPS = 24;
/** Newton's method squares the error, so a step of this relative size is the last. */
const LAST_STEP = 3e-6;

/** `limit` is (β + d)/2, whose inverse H tends to. The result is NaN if Newton's method fails. */
export function march(mesh: Mesh, panels: number, beta: Complex, Q: Complex, limit: Complex): Integrals {
  const rates: Complex[][] = [];
  let [V, W] = [complex(0), complex(0)];
  for (let panel = 0; panel < panels; panel++) {
    const end = RATIO ** (panel + 1 - panels);
    const history: Complex[] = [];
    const H: Complex[] = [];
    for (let i = 0; i < POINTS; i++) {
      history[i] = scale(
        rates.reduce((sum, F, source) => add(sum, weigh(mesh.block(panel, source), i, F)), complex(0)),
        end,
      );
      // A guess that is right at both ends of time, and has no pole between them.
      const x = (end * mesh.position(panel === 0, i)) / factorial(mesh.alpha);
      H[i] = scale(complex(1 + limit.re * x, -limit.im * x), x / (1 + abs(limit) * x) ** 2);
    }
    rates.push(
      solvePanel(
        mesh.block(panel, panel).map((weight) => weight * end),
        history,
        beta,
        Q,
        H,
      ),
    );
    V = add(V, weigh(mesh.block(panels - 1, panel), POINTS, H));
    W = add(W, weigh(mesh.block(panels - 1, panel), POINTS + 1, H));
  }
  return { V, W };
}

function weigh(block: Float64Array, row: number, values: Complex[]): Complex {
  let [re, im] = [0, 0];
  for (let j = 0; j < POINTS; j++) {
    re += block[row * POINTS + j] * values[j].re;
    im += block[row * POINTS + j] * values[j].im;
  }
  return complex(re, im);
}

/** Moves H to the root of H = history + A·F(H), and returns F there. */
function solvePanel(A: Float64Array, history: Complex[], beta: Complex, Q: Complex, H: Complex[]): Complex[] {
  for (let step = 0; step < MAX_STEPS; step++) {
    const F = H.map((h) => add(ONE, mul(h, sub(mul(Q, h), beta))));
    const slopes = H.map((h) => sub(scale(mul(Q, h), 2), beta));
    const changes = eliminate(
      H.map((h, i) => [
        ...slopes.map((slope, j) => sub(complex(i === j ? 1 : 0), scale(slope, A[i * POINTS + j]))),
        sub(add(history[i], weigh(A, i, F)), h),
      ]),
    );
    for (let i = 0; i < POINTS; i++) H[i] = add(H[i], changes[i]);
    const size = (values: Complex[]): number => values.reduce((sum, { re, im }) => sum + re * re + im * im, 0);
    if (size(changes) <= LAST_STEP ** 2 * size(H)) return F.map((f, i) => add(f, mul(slopes[i], changes[i])));
  }
  return H.fill(complex(NaN, NaN));
}

/** Gauss's elimination on an augmented matrix. An integral looks only backwards, so it is nearly triangular. */
function eliminate(rows: Complex[][]): Complex[] {
  for (let k = 0; k < POINTS; k++) {
    const inverse = div(ONE, rows[k][k]);
    for (let j = k + 1; j <= POINTS; j++) {
      rows[k][j] = mul(rows[k][j], inverse);
      for (let i = k + 1; i < POINTS; i++) rows[i][j] = sub(rows[i][j], mul(rows[i][k], rows[k][j]));
    }
  }
  for (let k = POINTS - 1; k > 0; k--) {
    for (let i = 0; i < k; i++) rows[i][POINTS] = sub(rows[i][POINTS], mul(rows[i][k], rows[k][POINTS]));
  }
  return rows.map((row) => row[POINTS]);
}
