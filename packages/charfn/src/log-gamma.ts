/** ln Γ(x) for x ≥ 1, by Stirling's series after a shift to 15 or more. */
export function logGamma(x: number): number {
  let z = x;
  let product = 1;
  for (; z < 15; z++) product *= z;
  const w = 1 / (z * z);
  const series = (1 / 12 - w * (1 / 360 - w * (1 / 1260 - w * (1 / 1680 - w / 1188)))) / z;
  return (z - 0.5) * Math.log(z) - z + series + Math.log(Math.sqrt(2 * Math.PI) / product);
}
