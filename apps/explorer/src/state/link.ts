// The state as a URL fragment, `#v=1&state=…&check=…`. A fragment is never sent to a server.
import { modelFromJSON } from "@heston/charfn";
import { checkChoice, checkKeys, checkMarket, checkNumber, HestonError } from "@heston/core";
import {
  ENGINES,
  INITIAL_STATE,
  LOSSES,
  MATURITY_RANGE,
  MAX_SCHEMES,
  MODEL_KINDS,
  PATHS_RANGE,
  SEED_RANGE,
  type State,
  TOPICS,
  VIEWS,
  WEIGHTS,
} from "./state";
import { checkTicket } from "./ticket";

const VERSION = 1;
const MAX_LENGTH = 500_000;
const MAX_TEXT = 200;
const MAX_PARAMETERS = 200;

/** The fragment, with its `#`, that holds `state`. */
export function encodeLink(state: State): string {
  const bytes = new TextEncoder().encode(JSON.stringify(state));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const text = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `#v=${VERSION}&state=${text}&check=${checksum(text)}`;
}

/** The state in a fragment. A link that is damaged, or of another version, gets an error that says so. */
export function decodeLink(fragment: string): State {
  if (fragment.length > MAX_LENGTH) throw damaged(`it is longer than ${MAX_LENGTH} characters`);
  const fields = new URLSearchParams(fragment.replace(/^#/, ""));
  const [version, text] = [fields.get("v") ?? "", fields.get("state") ?? ""];
  if (!/^\d{1,6}$/.test(version)) throw damaged("it has no version");
  if (Number(version) !== VERSION) {
    const cure = Number(version) > VERSION ? "Update @heston/cli to open it." : "Ask for a new link.";
    const age = Number(version) > VERSION ? "a newer" : "an older";
    throw new HestonError(
      "unsupported",
      `This link is of version ${version}, from ${age} explorer; this one reads version ${VERSION}. ${cure}`,
    );
  }
  if (fields.get("check") !== checksum(text)) throw damaged("part of it is missing or changed");
  try {
    const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
    return checkState(JSON.parse(new TextDecoder().decode(bytes)));
  } catch (error) {
    throw damaged(error instanceof HestonError ? error.message.replace(/\.$/, "") : "its state cannot be read");
  }
}

/** Returns `state` if it is whole and valid, and throws otherwise. */
export function checkState(state: State): State {
  checkKeys("state", state, Object.keys(INITIAL_STATE));
  const { calibrate, pricing, methods } = state;
  for (const part of ["calibrate", "pricing", "methods"] as const)
    checkKeys(part, state[part], Object.keys(INITIAL_STATE[part]));
  checkChoice("view", state.view, VIEWS);
  const model = modelFromJSON(state.model);
  checkChoice("The model's kind", model.kind, MODEL_KINDS);
  checkNumber("The number of parameters", model.freeParameters().length, { max: MAX_PARAMETERS });
  checkMarket(state.market);
  checkText("origin", state.origin);
  checkNumber("maturity", state.maturity, MATURITY_RANGE);
  checkTicket(state.ticket);

  for (const flag of ["example", "feller"] as const)
    demand(typeof calibrate[flag] === "boolean", `${flag} must be true or false.`);
  checkList("models", calibrate.models, 1, MODEL_KINDS.length);
  for (const kind of calibrate.models) checkChoice("models", kind, MODEL_KINDS);
  checkChoice("weights", calibrate.weights, WEIGHTS);
  checkChoice("loss", calibrate.loss, LOSSES);

  checkChoice("engine", pricing.engine, ENGINES);
  checkNumber("paths", pricing.paths, PATHS_RANGE);
  checkNumber("seed", pricing.seed, SEED_RANGE);
  checkText("scheme", pricing.scheme);

  checkChoice("topic", methods.topic, TOPICS);
  checkNumber("maturity", methods.maturity, MATURITY_RANGE);
  checkNumber("strikes", methods.strikes, { min: 1, max: 1000, integer: true });
  checkList("schemes", methods.schemes, 0, MAX_SCHEMES);
  for (const scheme of methods.schemes) checkText("schemes", scheme);
  return state;
}

/** 32-bit FNV-1a, in hexadecimal. It catches a link that a mail program has cut or changed. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

function checkText(name: string, value: unknown): void {
  demand(
    typeof value === "string" && value.length <= MAX_TEXT,
    `${name} must be a text of at most ${MAX_TEXT} characters.`,
  );
}

function checkList(name: string, list: unknown, least: number, most: number): void {
  const isValid =
    Array.isArray(list) && list.length >= least && list.length <= most && new Set(list).size === list.length;
  demand(isValid, `${name} must list from ${least} to ${most} different names.`);
}

function demand(condition: boolean, message: string): void {
  if (!condition) throw new HestonError("invalid-argument", message);
}

function damaged(reason: string): HestonError {
  return new HestonError("invalid-argument", `This link is damaged: ${reason}. Copy the whole of it again.`);
}
