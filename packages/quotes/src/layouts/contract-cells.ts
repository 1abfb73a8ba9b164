import type { OptionType } from "@heston/core";
import type { ExerciseStyle } from "../chain";
import type { Cell } from "../file/sheet";
import { keyOf, sideOf } from "./vocabulary";

const TYPE_AFTER_STRIKE = /(?<=^ ?[\d.,]{1,20}) ?([CP]) ?$/i;

/** The type in a cell. Under a header such as "is_call" it is a flag, and otherwise 1 and −1 are the payoff's sign. */
export function typeOf(cell: Cell | undefined, header: Cell): OptionType | undefined {
  if (keyOf(header) !== "iscall") {
    const sign = /^(side|flag)$/.test(keyOf(header)) ? NaN : Number(cell);
    return sign === 1 ? "call" : sign === -1 ? "put" : (sideOf(cell) ?? typeAfterStrike(cell));
  }
  const flag = keyOf(cell ?? "");
  return /^(1|10|true|yes)$/.test(flag) ? "call" : /^(0|00|false|no)$/.test(flag) ? "put" : undefined;
}

/** A strike without the letter of its type, which some tables put after it: "4,000.00C". */
export function bareStrike(cell: Cell | undefined): Cell | undefined {
  return typeof cell === "string" ? cell.replace(TYPE_AFTER_STRIKE, "") : cell;
}

/** The type whose letter follows a strike. */
export function typeAfterStrike(cell: Cell | undefined): OptionType | undefined {
  return sideOf(TYPE_AFTER_STRIKE.exec(`${cell}`)?.[1]);
}

/** The exercise style in a cell. */
export function exerciseOf(cell: Cell | undefined): ExerciseStyle | undefined {
  const key = keyOf(cell ?? "");
  return /^(a|am|amer(ican)?)$/.test(key) ? "american" : /^(e|eu|euro(pean)?)$/.test(key) ? "european" : undefined;
}
