import { compile, feed } from "./native";

/** Quad-precision out-of-the-money prices for rows of forward, strike, maturity and the five parameters. */
export function oraclePrices(rows: number[][]): number[] | undefined {
  const program = compile("reference/oracle.cpp", "quadmath");
  return program === undefined ? undefined : feed(program, [], rows).trim().split("\n").map(Number.parseFloat);
}
