// The page's one state, and its tie to the address bar.
import { type Model, modelFromJSON } from "@heston/charfn";
import type { Market } from "@heston/core";
import { computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { checkState, decodeLink, encodeLink } from "./link";
import { INITIAL_STATE, type ModelJSON, type State, type View } from "./state";
import { rescaleTicket } from "./ticket";

/** Safari refuses more than 100 changes of address in 30 seconds. */
const ADDRESS_DELAY_MS = 350;

const current = signal(INITIAL_STATE);
const modelJSON = computed(() => current.value.model);
let addressTimer: ReturnType<typeof setTimeout> | undefined;

/** What the page shows. */
export const state: ReadonlySignal<State> = current;
/** The state's model. */
export const model: ReadonlySignal<Model> = computed(() => modelFromJSON(modelJSON.value));
/** Why the link in the address bar could not be opened, if it could not. */
export const linkProblem: Signal<string> = signal("");

/** Changes the state, or throws and changes nothing if it would not be valid. */
export function update(change: Partial<State>): void {
  current.value = checkState({ ...current.value, ...change });
  clearTimeout(addressTimer);
  addressTimer = setTimeout(writeAddress, ADDRESS_DELAY_MS);
}

/** Changes some of one view's settings. */
export function updatePart<Part extends "calibrate" | "pricing" | "methods">(
  part: Part,
  change: Partial<State[Part]>,
): void {
  update({ [part]: { ...current.value[part], ...change } });
}

/** Takes a model together with its market, and moves the contract's levels to the new spot. */
export function adopt({ kind, parameters }: ModelJSON, market: Market, origin: string): void {
  const ticket = rescaleTicket(current.value.ticket, market.spot / current.value.market.spot);
  update({ model: { kind, parameters }, market, origin: origin.slice(0, 200), ticket });
}

/** Opens a view as a step in the browser's history. */
export function show(view: View): void {
  if (view === current.value.view) return;
  writeAddress();
  current.value = { ...current.value, view };
  history.pushState(null, "", encodeLink(current.value));
  scrollTo(0, 0);
}

/** Brings the address bar up to date at once. */
export function writeAddress(): void {
  clearTimeout(addressTimer);
  history.replaceState(null, "", encodeLink(current.value));
}

/** Takes the state from the address bar. */
export function readAddress(): void {
  clearTimeout(addressTimer);
  try {
    current.value = location.hash.length > 1 ? decodeLink(location.hash) : INITIAL_STATE;
    linkProblem.value = "";
  } catch (error) {
    linkProblem.value = (error as Error).message;
  }
}
