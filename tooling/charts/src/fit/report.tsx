import type { CalibrationResult } from "@heston/calibration";
import type { SurfaceResult } from "@heston/quotes";
import type { JSX } from "preact";
import { renderToString } from "preact-render-to-string";
import { drawChart } from "../chart";
import { modelName } from "../names";
import { Captioned } from "../parts";
import { STYLES } from "../styles";
import { type FigureProps, FitSections, subjectOf } from "./sections";

/** What a report is about. */
export interface ReportContents {
  surface: SurfaceResult;
  result: CalibrationResult;
  /** The files that were read. Only their last names are shown. */
  fileNames: string[];
}

/** The page may fetch nothing and run nothing, whatever a file's text holds. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** A fit as one HTML page with no script and no outside reference. Charts are drawn with the elements of `document`. */
export function renderReport({ surface, result, fileNames }: ReportContents, document: Document): string {
  function Figure({ chart, width = 640 }: FigureProps): JSX.Element {
    const svg = drawChart(chart, width, document).outerHTML;
    return (
      <Captioned chart={chart}>
        <div class="drawing" role="img" aria-label={chart.title} dangerouslySetInnerHTML={{ __html: svg }} />
      </Captioned>
    );
  }
  const title = `${subjectOf(surface)}: ${modelName(result.model.kind)} calibration`;
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content={POLICY} />
        <title>{title}</title>
        <link rel="icon" href="data:," />
        <style dangerouslySetInnerHTML={{ __html: STYLES }} />
      </head>
      <body>
        <main class="report stack">
          <header>
            <h1>{title}</h1>
            <p class="note">From {fileNames.map((name) => name.replace(/^.*[\\/]/s, "")).join(", ")}</p>
          </header>
          <FitSections surface={surface} fits={[result]} Figure={Figure} />
        </main>
      </body>
    </html>
  );
  return `<!doctype html>\n${renderToString(page)}\n`;
}
