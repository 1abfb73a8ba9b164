import { type ReportContents, renderReport } from "@heston/charts";
import { parseHTML } from "linkedom/worker";

/** The calibration report, as one HTML page. Plot needs a document to draw with, and linkedom stands in for one. */
export function reportHtml(contents: ReportContents): string {
  return renderReport(contents, parseHTML("<!doctype html><html></html>").document);
}
