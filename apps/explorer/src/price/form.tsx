import type { ContractKind } from "@heston/core";
import { SCHEME_NAMES } from "@heston/mc";
import type { JSX } from "preact";
import { ChoiceField, NumberField } from "../controls/fields";
import { ENGINES } from "../state/state";
import { state, update, updatePart } from "../state/store";
import { CONTRACTS, newTicket } from "../state/ticket";

/** What each engine is called. */
export const ENGINE_NAMES: Record<string, string> = {
  auto: "Automatic",
  inversion: "Fourier inversion",
  variance: "Variance transform",
  pde: "Finite differences",
  mc: "Monte Carlo",
};
const UNITS: Record<string, string> = { years: "years", fraction: "%" };

/** The contract's terms, and how to price it. A simulation's own settings are shown only for one. */
export function ContractForm({ isSimulated }: { isSimulated: boolean }): JSX.Element {
  const { ticket, market, pricing } = state.value;
  const setTerm = (name: string) => (value: number | string) =>
    update({ ticket: { ...ticket, terms: { ...ticket.terms, [name]: value } } });
  return (
    <div class="card fields ticket">
      <ChoiceField
        label="Contract"
        value={ticket.kind}
        choices={Object.keys(CONTRACTS) as ContractKind[]}
        nameOf={(kind) => CONTRACTS[kind].name}
        onChange={(kind) => update({ ticket: newTicket(kind, market.spot) })}
      />
      {Object.entries(CONTRACTS[ticket.kind].terms).map(([name, term]) =>
        term.unit === "choice" ? (
          <ChoiceField
            key={name}
            label={term.label}
            value={String(ticket.terms[name])}
            choices={term.choices}
            onChange={setTerm(name)}
          />
        ) : (
          <NumberField
            key={name}
            label={term.label}
            unit={UNITS[term.unit]}
            value={Number(ticket.terms[name])}
            onChange={setTerm(name)}
          />
        ),
      )}
      <ChoiceField
        label="Engine"
        value={pricing.engine}
        choices={ENGINES}
        nameOf={(name) => ENGINE_NAMES[name]}
        onChange={(engine) => updatePart("pricing", { engine })}
      />
      {isSimulated && (
        <>
          <NumberField label="Paths" value={pricing.paths} onChange={(paths) => updatePart("pricing", { paths })} />
          <ChoiceField<string>
            label="Scheme"
            value={pricing.scheme}
            choices={SCHEME_NAMES}
            nameOf={String}
            onChange={(scheme) => updatePart("pricing", { scheme })}
          />
          <NumberField label="Seed" value={pricing.seed} onChange={(seed) => updatePart("pricing", { seed })} />
        </>
      )}
    </div>
  );
}
