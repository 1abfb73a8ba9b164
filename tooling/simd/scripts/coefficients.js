// Prints the polynomial tables of assembly/elementary.ts: each series interpolated at Chebyshev nodes, which is
// within a bit of minimax, in 256-bit fixed point.
const BITS = 256n;
const ONE = 1n << BITS;
const fixed = (x) => BigInt(Math.round(x * 2 ** 80)) << (BITS - 80n);
const times = (a, b) => (a * b) >> BITS;
const factorial = (n) => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
const alternating = (n) => (n % 2 ? ONE : -ONE);

function interpolate(term, from, to, count) {
  const nodes = Array.from({ length: count }, (_, j) =>
    fixed((from + to) / 2 + ((to - from) / 2) * Math.cos((Math.PI * (j + 0.5)) / count)),
  );
  const series = Array.from({ length: 60 }, (_, n) => term(n));
  const differences = nodes.map((x) => series.reduceRight((sum, c) => times(sum, x) + c));
  for (let order = 1; order < count; order++) {
    for (let j = count - 1; j >= order; j--) {
      differences[j] = ((differences[j] - differences[j - 1]) << BITS) / (nodes[j] - nodes[j - order]);
    }
  }
  let powers = [];
  for (let j = count - 1; j >= 0; j--) {
    powers = [differences[j], ...powers].map((value, n) => value - times(powers[n] ?? 0n, nodes[j]));
  }
  return powers.map((c) => Number(c) / Number(ONE));
}

const tables = {
  EXP: interpolate((n) => ONE / factorial(n + 2), -Math.LN2 / 2, Math.LN2 / 2, 10),
  SIN: interpolate((n) => alternating(n) / factorial(2 * n + 3), 0, (Math.PI / 2) ** 2, 8),
  COS: interpolate((n) => alternating(n) / factorial(2 * n + 2), 0, (Math.PI / 2) ** 2, 8),
  LOG: interpolate((n) => (2n * ONE) / BigInt(2 * n + 3), 0, (3 - 2 * Math.SQRT2) ** 2, 7),
  ATAN: interpolate((n) => alternating(n) / BigInt(2 * n + 3), 0, (Math.SQRT2 - 1) ** 2, 10),
};
for (const [name, table] of Object.entries(tables))
  console.log(`const ${name} = memory.data<f64>([${table.join(", ")}]);`);
