import fc from "fast-check";

export const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((n) => low + ((high - low) * n) / 1000);
export const sized = (low, high) => between(Math.log(low), Math.log(high)).map(Math.exp);
const orZero = (arbitrary) => fc.oneof({ arbitrary: fc.constant(0), weight: 1 }, { arbitrary, weight: 6 });
export const jumps = fc.record({
  jumpIntensity: orZero(sized(0.02, 15)),
  jumpLogMean: between(-0.4, 0.2),
  jumpLogStdDev: orZero(sized(0.005, 0.5)),
});
export const dynamics = {
  kappa: orZero(sized(0.05, 15)),
  theta: sized(0.005, 0.4),
  sigma: orZero(sized(0.03, 2.5)),
  rho: between(-1, 1),
};
export const factor = fc.record({ v0: sized(0.005, 0.5), ...dynamics });
