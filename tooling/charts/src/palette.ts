// Colours are CSS variables, so that one drawing serves light, dark and print. Each pair is light, then dark.

/** Okabe and Ito's colours, which stay distinct under the common kinds of colour blindness. */
const SERIES = [
  ["#0072b2", "#56b4e9"],
  ["#d55e00", "#f08a3c"],
  ["#009e73", "#2fc79b"],
  ["#cc79a7", "#e59cc4"],
  ["#e69f00", "#f0e442"],
  ["#56b4e9", "#3d7fd0"],
  ["#1b2430", "#e8edf4"],
];
/** From blue through neutral to orange. */
const DIVERGING = [
  ["#1c5d99", "#8cc8f5"],
  ["#5b9bd0", "#4a90c8"],
  ["#a3c8e6", "#2e5f8a"],
  ["#d9e8f4", "#223c57"],
  ["#f1f2f4", "#232a35"],
  ["#fbe5cf", "#503820"],
  ["#f5bb85", "#845220"],
  ["#e2853a", "#c47a2c"],
  ["#a84a06", "#f7b56b"],
];
/** Viridis, without its darkest end, which a dark page would swallow. */
const SEQUENTIAL = "#443983 #3b528b #31688e #287c8e #21918c #20a486 #35b779 #5ec962 #90d743 #c8e020 #fde725";

const variable = (family: string, index: number): string => `var(--${family}-${index})`;
const declare = (family: string, pairs: string[][]): string =>
  pairs.map(([light, dark], index) => `--${family}-${index}: light-dark(${light}, ${dark});`).join(" ");

/** The colours that charts use, as CSS values. */
export const palette: {
  series: string[];
  diverging: string[];
  sequential: string[];
  /** For what a model is compared with: quotes, or Black–Scholes. */
  reference: string;
} = {
  series: SERIES.map((_, index) => variable("series", index)),
  diverging: DIVERGING.map((_, index) => variable("diverging", index)),
  sequential: SEQUENTIAL.split(" "),
  reference: "var(--muted)",
};

/** The declarations behind `palette`. */
export const PALETTE_VARIABLES: string = `${declare("series", SERIES)} ${declare("diverging", DIVERGING)}`;
