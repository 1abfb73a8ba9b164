import { type HestonParameters, heston } from "@heston/charfn";
import { formatNumber, formatPercent, formatTenor, Stats } from "@heston/charts";
import { HestonError } from "@heston/core";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { attempt } from "../attempt";
import { Figure } from "../controls/figure";
import { Problem } from "../controls/notices";
import { convertModel } from "../model/presets";
import { state } from "../state/store";
import { callByForm, trapCharts, trapPriceChart, trueCall } from "./trap";

/** The two forms of Heston's function, drawn as the sliders move. */
export function TrapTopic(): JSX.Element {
  const { model: json, market, methods } = state.value;
  const model = useMemo(() => heston(convertModel(json, "heston").parameters as HestonParameters), [json]);
  const byMaturity = useMemo(() => attempt(() => trapPriceChart(model, market)), [model, market]);
  const trap = { model, market, maturity: methods.maturity };
  const here = attempt(() => ({
    charts: trapCharts(trap),
    right: trueCall(trap),
    wrong: callByForm(trap, "original"),
  }));
  if (here instanceof HestonError) return <Problem title="The trap cannot be drawn" message={here.message} />;
  return (
    <>
      <p class="lead">
        Heston's characteristic function can be written in two ways that are equal on paper. In the original, a complex
        logarithm crosses its branch cut, and long options come out wrong without warning. The library uses the other.
        {json.kind !== "heston" && " These charts take the Heston part of the current model."}
      </p>
      <Stats
        stats={[
          {
            label: "Right price",
            value: formatNumber(here.right, 5),
            note: `${formatTenor(trap.maturity)} call struck at the spot`,
          },
          { label: "From the original form", value: formatNumber(here.wrong, 5), note: "on the principal branch" },
          { label: "Error", value: formatPercent(here.wrong / here.right - 1, 1), note: "of the right price" },
        ]}
      />
      <div class="pair">
        {here.charts.map((chart) => (
          <Figure key={chart.title} chart={chart} />
        ))}
      </div>
      {!(byMaturity instanceof HestonError) && <Figure chart={byMaturity} />}
    </>
  );
}
