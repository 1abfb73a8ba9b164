// A chart on the page: as wide as its card, moved rather than redrawn where it can be, and readable by pointer.
import { Captioned, type Chart, type Curves, type Drawing, drawChart, formatNumber, moveCurves } from "@heston/charts";
import { minIndex } from "d3-array";
import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";

interface Drawn {
  drawing: Drawing;
  width: number;
  frame?: string;
}

/** A captioned chart. */
export function Figure({ chart }: { chart: Chart }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  const drawn = useRef<Drawn | undefined>(undefined);
  const [width, setWidth] = useState(0);
  const [pointer, setPointer] = useState<number>();

  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.round(contentRect.width)));
    observer.observe(holder.current as HTMLElement);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    if (width === 0) return;
    const [last, { curves }] = [drawn.current, chart];
    if (curves && last?.width === width && last.frame === curves.frame && moveCurves(last.drawing, curves)) return;
    drawn.current = { drawing: drawChart(chart, width, document), width, frame: curves?.frame };
    holder.current?.replaceChildren(drawn.current.drawing);
  }, [chart, width]);

  const x = pointer === undefined ? undefined : drawn.current?.drawing.scale("x")?.invert?.(pointer);
  return (
    <Captioned chart={chart}>
      <div
        class="canvas"
        onPointerMove={({ clientX, currentTarget }) => setPointer(clientX - currentTarget.getBoundingClientRect().left)}
        onPointerLeave={() => setPointer(undefined)}
      >
        <div ref={holder} role="img" aria-label={chart.title} />
        {chart.curves && drawn.current && x !== undefined && <Readout curves={chart.curves} x={x} {...drawn.current} />}
      </div>
    </Captioned>
  );
}

/** The values of the lines and dots at the point nearest to `x`. */
function Readout({ curves, x, drawing, width }: { curves: Curves; x: number } & Drawn): JSX.Element | null {
  const readable = curves.series.filter(
    (one) => one.label && one.x.length > 0 && one.stroke !== "band" && one.stroke !== "thin",
  );
  if (!curves.axes || readable.length === 0) return null;
  const nearest = (xs: ArrayLike<number>, to: number): number =>
    minIndex(Array.from(xs), (value) => Math.abs(value - to));
  const candidates = readable.map((one) => one.x[nearest(one.x, x)]);
  const at = candidates[nearest(candidates, x)];
  const left = drawing.scale("x")?.apply(at);
  if (!(left >= 0 && left <= width)) return null;
  return (
    <div class={left > width / 2 ? "readout flipped" : "readout"} style={{ left: `${left}px` }} aria-hidden="true">
      <div>
        <b>{curves.axes.x.format?.(at) ?? formatNumber(at)}</b>
        {readable
          .filter((_, i) => candidates[i] === at)
          .map(({ label, color, x: xs, y }) => (
            <p key={label}>
              <i class="key dots" style={{ color }} /> {label} <b>{formatNumber(y[nearest(xs, at)])}</b>
            </p>
          ))}
      </div>
    </div>
  );
}
