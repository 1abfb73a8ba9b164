import { MOMENTS, OFFSET, PSI, ROW, type Sums, TERM, TILT, TOTALS, VALUE, WEIGHT, Z, ZETA, ZETA_POWER } from "./layout";

/** The twin of assembly/sums.ts, working on `memory`. */
export function sumsTwin(memory: Float64Array): Sums {
  return {
    layNodes(from, to, p, bCos, bSin, h) {
      for (let j = from; j < to; j++) {
        const sinh = Math.sinh(j * h);
        const cosh = Math.cosh(j * h);
        const x = bCos * sinh;
        const y = bSin * (cosh - 1) - p;
        const qRe = x * x - y * (y + 1);
        const qIm = x * (2 * y + 1);
        const size = ((j === 0 ? -0.5 : -1) * h) / Math.PI / (qRe * qRe + qIm * qIm);
        memory[Z + j] = x;
        memory[Z + ROW + j] = y;
        memory[WEIGHT + j] = size * (bCos * cosh * qRe + bSin * sinh * qIm);
        memory[WEIGHT + ROW + j] = size * (bSin * sinh * qRe - bCos * cosh * qIm);
      }
    },

    sumTerms(count, k, shift) {
      memory.fill(0, TOTALS, TOTALS + 3);
      for (let j = 0; j < count; j++) {
        const modulus = Math.exp(memory[PSI + j] + (1 + memory[Z + ROW + j]) * k - shift);
        const phase = modulus === 0 ? 0 : memory[PSI + ROW + j] - memory[Z + j] * k;
        const cos = Math.cos(phase);
        const sin = Math.sin(phase);
        const wRe = modulus * memory[WEIGHT + j];
        const wIm = modulus * memory[WEIGHT + ROW + j];
        memory[TERM + j] = wRe * cos - wIm * sin;
        memory[TERM + ROW + j] = wRe * sin + wIm * cos;
        memory[TOTALS + (j % 2)] += memory[TERM + j];
        memory[TOTALS + 2] += Math.sqrt(wRe * wRe + wIm * wIm);
      }
    },

    prepareSeries(count, p, b, order) {
      for (let j = 0; j < count; j++) {
        const re = (memory[Z + ROW + j] + p) / b;
        const im = -memory[Z + j] / b;
        memory[ZETA + j] = re;
        memory[ZETA + ROW + j] = im;
        memory[ZETA_POWER + j] = (re * re + im * im) ** (order / 2);
      }
    },

    remainderSize(count) {
      let sum = 0;
      for (let j = 0; j < count; j++) {
        sum += (Math.abs(memory[TERM + j]) + Math.abs(memory[TERM + ROW + j])) * memory[ZETA_POWER + j];
      }
      return sum;
    },

    tilt(strikes, rate) {
      for (let i = 0; i < strikes; i++) memory[TILT + i] = Math.exp(rate * memory[OFFSET + i]);
    },

    sumSeries(count, factor, order, strikes) {
      memory.fill(0, MOMENTS, MOMENTS + order);
      for (let j = 0; j < count; j++) {
        let re = memory[TERM + j];
        let im = memory[TERM + ROW + j];
        let a = factor ? memory[factor + j] : 1;
        let b = factor ? memory[factor + count + j] : 0;
        for (let n = 0; n < order; n++) {
          const product = re * a - im * b;
          im = re * b + im * a;
          re = product;
          memory[MOMENTS + n] += re;
          a = memory[ZETA + j] / (n + 1);
          b = memory[ZETA + ROW + j] / (n + 1);
        }
      }
      for (let i = 0; i < strikes; i++) {
        let sum = 0;
        for (let n = order - 1; n >= 0; n--) sum = sum * memory[OFFSET + i] + memory[MOMENTS + n];
        memory[VALUE + i] = sum * memory[TILT + i];
      }
    },
  };
}
