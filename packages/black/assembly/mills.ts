// The twin of src/mills.ts, which explains the method.
import { one } from "@heston/simd/assembly/elementary";
import { add, div, entry, mul, mulAdd, sub } from "@heston/simd/assembly/lanes";

// The start, the height and the pole.
export const MILLS = memory.data<f64>([-0.75, 1.75, 1.4375]);
const N = memory.data<f64>([
  -0.75, -17.73790707229839, -218.0639348292208, -1749.2961951977757, -9891.572448978402, -40189.215571348184,
  -114487.35210263387, -206582.0174400193, -148326.67555074903, 222972.88319531592, 453130.76561505295,
  -357683.8007147061,
]);
const M = memory.data<f64>([
  1.0, 28.00470942943167, 405.9508042275747, 3912.7623434345055, 27526.79109322911, 147590.4023297503,
  615005.7562498413, 2000334.5088602158, 5032857.247933974, 9550252.861410549, 12970151.978764687, 11268132.034864994,
  4585146.141829308,
]);

// R(a) − R(a + width).
/** @inline */
export function millsDifference(a: v128, width: v128): v128 {
  const ya = sub(a, entry(MILLS, 0));
  const yb = add(ya, width);
  let na = entry(N, 0);
  let ma = add(ya, entry(M, 1));
  let nSlope = f64x2.splat(0.0);
  let mSlope = one();
  for (let i = 1; i < 12; i++) {
    nSlope = mulAdd(nSlope, yb, na);
    mSlope = mulAdd(mSlope, yb, ma);
    na = mulAdd(na, ya, entry(N, i));
    ma = mulAdd(ma, ya, entry(M, i + 1));
  }
  const leading = div(entry(MILLS, 1), add(ya, entry(MILLS, 2)));
  const rest = div(na, ma);
  const restSlope = div(sub(nSlope, mul(rest, mSlope)), mulAdd(width, mSlope, ma));
  const rise = mul(width, add(sub(one(), div(leading, add(yb, entry(MILLS, 2)))), restSlope));
  const inverse = add(add(a, leading), rest);
  return div(rise, mul(inverse, add(inverse, rise)));
}
