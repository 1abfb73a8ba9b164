import type { JSX } from "preact";
import { NumberField } from "../controls/fields";
import { WithModelPanel } from "../model/panel";
import { type State, TOPICS } from "../state/state";
import { state, updatePart } from "../state/store";
import { FourierTopic } from "./fourier-topic";
import { SchemesTopic } from "./schemes-topic";
import { TrapTopic } from "./trap-topic";

const PAGES: Record<State["methods"]["topic"], { name: string; Topic: () => JSX.Element }> = {
  trap: { name: "The little trap", Topic: TrapTopic },
  fourier: { name: "Fourier methods", Topic: FourierTopic },
  schemes: { name: "Simulation schemes", Topic: SchemesTopic },
};

/** The numerical methods, compared on the current model. */
export function MethodsView(): JSX.Element {
  const { topic, maturity } = state.value.methods;
  const { Topic } = PAGES[topic];
  const maturityField = (
    <NumberField
      label="Maturity"
      unit="years"
      value={maturity}
      step={0.05}
      slider={{ min: 0.05, max: 15, name: "Maturity" }}
      onChange={(years) => updatePart("methods", { maturity: years })}
    />
  );
  return (
    <WithModelPanel extra={maturityField}>
      <div class="row">
        {TOPICS.map((name) => (
          <button
            key={name}
            type="button"
            class="chip"
            aria-pressed={name === topic}
            onClick={() => updatePart("methods", { topic: name })}
          >
            {PAGES[name].name}
          </button>
        ))}
      </div>
      <Topic />
    </WithModelPanel>
  );
}
