import { HestonError } from "@heston/core";

/** The largest input that the readers take. Anything larger is refused at once, with the code `limit-exceeded`. */
export const FILE_LIMITS: {
  /** Bytes in a file, or in all the files that are merged. */
  readonly bytes: number;
  /** Bytes in a workbook once unzipped. */
  readonly unzippedBytes: number;
  /** Rows in a table. */
  readonly rows: number;
  /** Columns in a table. */
  readonly columns: number;
  /** Cells in a table, empty ones included. */
  readonly cells: number;
  /** Levels of nesting in JSON. */
  readonly nesting: number;
  /** Expiries in a chain. */
  readonly expiries: number;
} = /* @__PURE__ */ Object.freeze({
  bytes: 128 * 2 ** 20,
  unzippedBytes: 256 * 2 ** 20,
  rows: 1_000_000,
  columns: 2_000,
  cells: 30_000_000,
  nesting: 32,
  expiries: 2_000,
});

const UNITS: Record<keyof typeof FILE_LIMITS, string> = {
  bytes: "bytes",
  unzippedBytes: "bytes once unzipped",
  rows: "rows",
  columns: "columns",
  cells: "cells",
  nesting: "levels of nesting",
  expiries: "expiries",
};

/** Throws if `size` is past the named limit. */
export function checkLimit(limit: keyof typeof FILE_LIMITS, size: number): void {
  if (size <= FILE_LIMITS[limit]) return;
  const most = String(FILE_LIMITS[limit]).replace(/\B(?=(\d{3})+$)/g, ",");
  throw new HestonError(
    "limit-exceeded",
    `The input has more than ${most} ${UNITS[limit]}, which is the limit; split it, or export less.`,
  );
}
