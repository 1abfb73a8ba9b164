// From a rule to the values at every strike of its band. The sum over nodes is an entire function of the log strike,
// so one Taylor series serves a whole run of neighbours for the cost of about three of them. Its remainder is at most
// Σ|term|·|ζx|ⁿ/n!, which sets how far each series reaches.
import { factorStart, loadFactors, type Sensitivities } from "./factors";
import { CAPACITY, OFFSET, TOTALS, VALUE, ZETA } from "./layout";
import { logScale, type Quadrature, residue } from "./quadrature";
import { workspace } from "./workspace";

/** Undiscounted out-of-the-money prices over the forward, as `exp(logScale)·value`, so that none underflows. */
export interface TimeValues {
  readonly logScale: Float64Array;
  readonly value: Float64Array;
  /** The estimated relative error. */
  readonly error: Float64Array;
  /** Each sensitivity, on the same scale as `value`. */
  readonly slopes: Float64Array[];
}

/** A series pays for itself only over this many strikes. */
const SHORTEST_RUN = 3;
/** Two more powers for each factor of e to this in accuracy, and a centre this far on, measured to be fastest. */
const LOG_GAIN_PER_PAIR = 2.1;
const RADIUS_SHARE = 0.75;
const MAX_TILT = 200;
const MAX_RUN = CAPACITY - 4;

/** Writes the strikes from index `from` up to `to`, whose log strikes `ks` increase. */
export function writeBand(
  rule: Quadrature,
  ks: Float64Array,
  from: number,
  to: number,
  sensitivities: Sensitivities | undefined,
  out: TimeValues,
): void {
  if (sensitivities) loadFactors(sensitivities, rule);
  const { sums, memory } = workspace();
  const { contour, count, corridor } = rule;
  const order = to - from > SHORTEST_RUN ? 2 * Math.ceil(-Math.log(rule.aim) / LOG_GAIN_PER_PAIR) : 2;
  if (order > 2 || sensitivities) sums.prepareSeries(count, contour.p, contour.b, order);

  // On entry the terms are those of the first strike.
  let radius = order > 2 ? seriesRadius(rule, order) : 0;
  let centre = ks[from];
  for (let start = from; start < to; ) {
    const isRun = start + SHORTEST_RUN <= to && ks[start + SHORTEST_RUN - 1] - ks[start] < 1.5 * radius;
    const wanted = isRun ? Math.min(ks[start] + RADIUS_SHARE * radius, (ks[start] + ks[to - 1]) / 2) : ks[start];
    if (wanted !== centre) {
      centre = wanted;
      sums.sumTerms(count, centre, logScale(memory, contour, centre));
      if (order > 2) {
        const guess = radius;
        radius = seriesRadius(rule, order);
        // Each retry shrinks the radius, and with none left the strike is summed alone.
        if (centre - ks[start] > radius) {
          radius = Math.min(radius, RADIUS_SHARE * guess);
          continue;
        }
      }
    }
    let end = start + 1;
    if (isRun) while (end < to && end - start < MAX_RUN && ks[end] <= centre + radius) end++;
    writeRun(rule, ks, start, end, centre, isRun ? order : 2, out);
    start = end;
  }

  if (corridor.kind === "between") for (let i = from; i < to; i++) addResidue(rule, ks[i], i, sensitivities, out);
}

/** How far in k the series about the present terms keeps its accuracy. */
function seriesRadius({ contour, count, aim }: Quadrature, order: number): number {
  const { sums, memory } = workspace();
  const allowed = aim * Math.abs(memory[TOTALS] + memory[TOTALS + 1]);
  // order/e is just below the order-th root of its factorial.
  const byRemainder = (order / Math.E) * (allowed / sums.remainderSize(count)) ** (1 / order);
  // The bound on the remainder holds while no term grows by more than e^order.
  const byGrowth = order / Math.abs(memory[ZETA + count - 1]);
  return Math.min(byRemainder / contour.b, byGrowth / contour.b, MAX_TILT / Math.abs(1 - contour.p)) || 0;
}

function writeRun(
  rule: Quadrature,
  ks: Float64Array,
  from: number,
  to: number,
  centre: number,
  order: number,
  out: TimeValues,
): void {
  const { sums, memory } = workspace();
  const { contour, count, error: ruleError } = rule;
  const { value, logScale: scales, error, slopes } = out;
  const { b } = contour;
  const strikes = to - from;
  const scale = logScale(memory, contour, centre);
  if (order === 2 && slopes.length === 0) memory[VALUE] = memory[TOTALS] + memory[TOTALS + 1];
  else {
    for (let i = 0; i < strikes; i++) memory[OFFSET + i] = b * (ks[from + i] - centre);
    sums.tilt(strikes, (1 - contour.p) / b);
    for (let index = 0; index < slopes.length; index++) {
      sums.sumSeries(count, factorStart(index, count), order, strikes);
      const slope = slopes[index];
      for (let i = 0; i < strikes; i++) slope[from + i] = memory[VALUE + i];
    }
    sums.sumSeries(count, 0, order, strikes);
  }
  for (let i = 0; i < strikes; i++) {
    value[from + i] = memory[VALUE + i];
    scales[from + i] = scale;
    error[from + i] = ruleError;
  }
}

function addResidue(
  rule: Quadrature,
  k: number,
  i: number,
  sensitivities: Sensitivities | undefined,
  out: TimeValues,
): void {
  const scale = Math.exp(out.logScale[i]);
  out.logScale[i] = 0;
  out.value[i] = scale * out.value[i] + residue(rule.corridor, k);
  for (const slope of out.slopes) slope[i] *= scale;
  if (sensitivities?.startsWithDelta && k >= 0) out.slopes[0][i] += 1;
}
