// The pieces of page that the report and the explorer both use. Preact escapes every text that passes through them.
import type { ComponentChildren, JSX } from "preact";
import type { Chart, LegendEntry } from "./chart";

/** A chart's title, note and legend around its drawing, which is `children`. */
export function Captioned({ chart, children }: { chart: Chart; children: ComponentChildren }): JSX.Element {
  return (
    <figure class="card">
      <figcaption>
        <h3>{chart.title}</h3>
        {chart.note && <p class="note">{chart.note}</p>}
      </figcaption>
      {children}
      <Legend entries={chart.legend} />
    </figure>
  );
}

/** A row of colour keys. */
export function Legend({ entries }: { entries: LegendEntry[] }): JSX.Element | null {
  if (entries.length === 0) return null;
  return (
    <ul class="legend">
      {entries.map(({ label, color, stroke = "solid" }) => (
        <li key={label}>
          <i class={`key ${stroke}`} style={{ color }} />
          {label}
        </li>
      ))}
    </ul>
  );
}

/** A headline figure. */
export interface Stat {
  label: string;
  value: string;
  note?: string;
}

/** A row of headline figures. */
export function Stats({ stats }: { stats: Stat[] }): JSX.Element {
  return (
    <dl class="stats card">
      {stats.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
          {note && <dd class="note">{note}</dd>}
        </div>
      ))}
    </dl>
  );
}

interface TableProps {
  title: string;
  note?: string;
  header: string[];
  rows: ComponentChildren[][];
}

/** A titled table. The first cell of each row names it, and the rest are set as numbers. */
export function Table({ title, note, header, rows }: TableProps): JSX.Element {
  return (
    <div class={rows.length > 20 ? "card long" : "card"}>
      <h3>{title}</h3>
      {note && <p class="note">{note}</p>}
      <div class="scroll">
        <table aria-label={title}>
          <thead>
            <tr>
              {header.map((name, i) => (
                <th key={i} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([name, ...cells], row) => (
              <tr key={row}>
                <th scope="row">{name}</th>
                {cells.map((cell, i) => (
                  <td key={i}>{cell}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}

/** Warnings in a box, or nothing if there are none. */
export function Warnings({ warnings }: { warnings: string[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <div class="notice warning">
      <h3>{warnings.length === 1 ? "Warning" : `${warnings.length} warnings`}</h3>
      <ul>
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </div>
  );
}
