// pnpm accuracy: measures the default engine against the reference tables, into docs/accuracy.md.
import { heston } from "@heston/charfn";
import { greeks, price, smile } from "@heston/inversion";
import { type ReferenceRow, referenceRows, relativeError } from "@heston/reference";
import { writeSection } from "./page";
import { peerRow, quantLib } from "./quantlib";

function line(name: string, errors: number[]): string {
  const sorted = Float64Array.from(errors).sort();
  const quantiles = [0.5, 0.99, 1].map((share) => sorted[Math.ceil(share * sorted.length) - 1].toExponential(0));
  return `| ${[name, errors.length.toLocaleString("en-US"), ...quantiles].join(" | ")} |`;
}

function priceError(row: ReferenceRow): number {
  return relativeError(price(heston(row.parameters), row.market, row.option), row.price);
}

function volError({ parameters, market, option, blackVol }: ReferenceRow): number {
  return relativeError(
    smile(heston(parameters), market, { strikes: [option.strike], maturity: option.maturity })[0],
    blackVol,
  );
}

function worstGreekError({ parameters, market, option, derivatives: d }: ReferenceRow): number {
  const { delta, gamma, theta, parameters: by } = greeks(heston(parameters), market, option);
  const found = [delta, gamma, -theta, by.v0, by.kappa, by.theta, by.sigma, by.rho];
  const expected = [d.dForward, d.dForward2, d.dMaturity, d.dV0, d.dKappa, d.dTheta, d.dSigma, d.dRho];
  return Math.max(...found.map((value, i) => relativeError(value, expected[i])));
}

const lines = ["| | Rows | Median | 99th percentile | Worst |", "| --- | --- | --- | --- | --- |"];
for (const name of ["market", "stress"] as const) {
  const rows = referenceRows(`prices-${name}`);
  lines.push(
    line(`\`price\`, ${name} rows`, rows.map(priceError)),
    line(`\`smile\`, ${name} rows`, rows.map(volError)),
  );
}
lines.push(line("`greeks`, the worst of each row", referenceRows("greeks").map(worstGreekError)));

const marketRows = referenceRows("prices-market");
for (const [engine, name] of [
  ["fitting", "exponential fitting"],
  ["default", "default engine"],
]) {
  const peer = quantLib<{ prices: number[] }>(["price", engine, 1], marketRows.map(peerRow));
  if (peer)
    lines.push(
      line(
        `QuantLib's ${name}, market rows`,
        marketRows.map((row, i) => relativeError(peer.prices[i], row.price)),
      ),
    );
}
console.log(lines.join("\n"));
writeSection("accuracy.md", "accuracy", lines);
