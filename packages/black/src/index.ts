export { americanApproximation } from "./american";
export { impliedVol, impliedVols } from "./implied";
export { normalCdf, normalPdf, normalQuantile } from "./normal";
export { type BlackGreeks, blackGreeks, blackPrice } from "./price";
export { impliedTotalVols } from "./total-vols";
