import { PALETTE_VARIABLES } from "./palette";

/** The style sheet of the report, on which the explorer builds. It is text, so that a report can carry it. */
export const STYLES: string = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f5f6f8, #0e1218);
  --card: light-dark(#ffffff, #171c25);
  --ink: light-dark(#1b2430, #e8edf4);
  --muted: light-dark(#5a6675, #9aa7b8);
  --line: light-dark(#dde1e7, #2c3543);
  --grid: light-dark(#edeff3, #212835);
  --rule: light-dark(#a9b2be, #566275);
  --accent: light-dark(#0068a3, #56b4e9);
  --warning: light-dark(#b87400, #e6b04a);
  --error: light-dark(#b83c00, #f5935a);
  ${PALETTE_VARIABLES}
}
*, *::before, *::after { box-sizing: border-box; }
body {
  margin: 0; background: var(--page); color: var(--ink);
  font: 14px/1.45 system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif;
  font-variant-numeric: tabular-nums;
}
h1, h2, h3, p, figure, dl, dd, ul { margin: 0; }
h1 { font-size: 26px; line-height: 1.2; letter-spacing: -0.02em; }
h2 { font-size: 17px; letter-spacing: -0.01em; }
h3 { font-size: 14px; font-weight: 600; }
h1, p, li { overflow-wrap: anywhere; }
ul { padding-left: 18px; }
li + li { margin-top: 3px; }
.note { color: var(--muted); font-size: 12.5px; }
.report { max-width: 1140px; margin: 0 auto; padding: 32px 16px 48px; }
.stack { display: flex; flex-direction: column; gap: 12px; min-width: 0; }
.stack > section { margin-top: 14px; }
.card { min-width: 0; padding: 14px 16px; background: var(--card); border: 1px solid var(--line); border-radius: 10px; }
.card > ul:not(.legend) { margin-top: 8px; }
.pair, .multiples { display: grid; gap: 12px; }
.pair { grid-template-columns: repeat(auto-fit, minmax(min(100%, max(360px, 40%)), 1fr)); }
.multiples { grid-template-columns: repeat(auto-fill, minmax(min(100%, 260px), 1fr)); }
.multiples .card { padding: 10px 10px 6px; }
.multiples figcaption { padding-left: 2px; }
.scroll { overflow-x: auto; }
.stats { display: grid; grid-template-columns: repeat(auto-fit, minmax(128px, 1fr)); gap: 12px 20px; }
.stats .note { white-space: pre-line; }
.stats dt { color: var(--muted); font-size: 12.5px; }
.stats dd:not(.note) { font-size: 22px; font-weight: 600; line-height: 1.3; letter-spacing: -0.02em; }
.notice {
  --tone: var(--accent); padding: 11px 16px; border-radius: 10px;
  border: 1px solid color-mix(in srgb, var(--tone) 45%, var(--card));
  background: color-mix(in srgb, var(--tone) 8%, var(--card));
}
.notice.warning { --tone: var(--warning); }
.notice.error { --tone: var(--error); }
.notice h3 + * { margin-top: 3px; white-space: pre-line; }
table { width: 100%; margin-top: 6px; border-collapse: collapse; font-size: 13px; }
th, td { padding: 5px 0 5px 14px; text-align: right; white-space: nowrap; font-weight: 400; }
th:first-child { padding-left: 0; text-align: left; }
thead th { color: var(--muted); font-size: 12px; border-bottom: 1px solid var(--line); white-space: normal; vertical-align: bottom; }
tbody tr + tr > * { border-top: 1px solid var(--grid); }
.symbol { display: inline-block; min-width: 1.9em; font-weight: 600; }
.plot { display: block; width: 100%; height: auto; margin-top: 6px; color: var(--muted); font: inherit; font-size: 11px; overflow: visible; }
.plot text { white-space: pre; }
.legend { display: flex; flex-wrap: wrap; gap: 2px 14px; margin-top: 6px; padding: 0; list-style: none; font-size: 12px; }
.legend li { display: flex; align-items: center; gap: 6px; margin: 0; }
.key { flex: none; width: 16px; height: 11px; border-radius: 2px; background: currentColor; print-color-adjust: exact; }
.key.line, .key.thin { height: 2.5px; }
.key.thin { height: 1px; }
.key.dashed { height: 0; border-top: 2px dashed; border-radius: 0; background: none; }
.key.dots, .key.small-dots { width: 6px; height: 6px; border-radius: 50%; }
.key.whiskers { width: 3px; height: 13px; opacity: 0.45; }
.key.rule { width: 1px; height: 13px; }
.key.band { opacity: 0.25; }
@media screen and (max-width: 700px) {
  .report { padding: 20px 10px; }
  table { font-size: 12px; }
  th, td { padding-left: 7px; }
  th:has(.symbol) { white-space: normal; }
  .symbol { min-width: 1.5em; }
  .report .wide .drawing { overflow-x: auto; }
  .report .wide .plot { min-width: 860px; }
}
@page { margin: 12mm; }
@media print {
  :root { color-scheme: light !important; --page: #fff; }
  .report { max-width: none; padding: 0; zoom: 0.68; }
  .pair { grid-template-columns: 1fr 1fr; }
  .multiples { grid-template-columns: repeat(4, 1fr); }
  .card:not(.long), .notice, tr { break-inside: avoid; }
  .heading { break-after: avoid; break-inside: avoid; }
  .scroll { overflow: visible; }
  .stack { display: block; }
  .stack > * + * { margin-top: 12px; }
}
`;
