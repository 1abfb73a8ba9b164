// The open files and their fits. They outlive the view, and never enter a link.
import type { CalibrationKind } from "@heston/calibration";
import { batch, effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import { createJob, type Job } from "../jobs/job";
import { adopt, show, state, updatePart } from "../state/store";
import { type Answers, settingsFrom } from "./file-settings";

/** What the user has opened. */
export interface Source {
  files: File[];
  answers: Answers;
  isExample: boolean;
}

const opened = signal<Source | undefined>(undefined);
/** The source and the settings that the job's fits belong to. */
let fitted: { source?: Source; settings?: string } = {};
/** A fit that the user asked for becomes the current model. One that a link asked for leaves the link's model alone. */
let adoptNextFit = false;

/** What is open, if anything. */
export const source: ReadonlySignal<Source | undefined> = opened;
/** Reads and fits in a worker. */
export const fitting: Job<"fit"> = createJob("fit");

/** Opens files, merged into one chain, and fits them. */
export function openFiles(files: File[], isExample = false): void {
  if (files.length === 0) return;
  show("calibrate");
  opened.value = { files, answers: {}, isExample };
  changeFit({ example: isExample });
}

/** Opens pasted text as a file. */
export function openText(text: string): void {
  if (text.trim() !== "") openFiles([new File([text], "Pasted text")]);
}

/** Opens the example chain. */
export async function openExample(): Promise<void> {
  openFiles([await exampleFile()], true);
}

/** Reads the open files again with these settings. */
export function answer(answers: Answers): void {
  if (opened.value) opened.value = { ...opened.value, answers };
  // A link does not hold the answers, so it could not repeat this fit of the example.
  changeFit({ example: false });
}

/** Changes how to fit, and fits whatever that leaves undone. */
export function changeFit(change: Partial<typeof state.value.calibrate>): void {
  const before = state.value.calibrate.models[0];
  batch(() => {
    updatePart("calibrate", change);
    const keptFits = refit();
    adoptNextFit ||= !keptFits || state.value.calibrate.models[0] !== before;
  });
}

/** Does what a link asks for: opens the example, or fits with the link's settings. */
export async function followLink(): Promise<void> {
  const { example, models, ...settings } = state.value.calibrate;
  if (example && !opened.value) opened.value = { files: [await exampleFile()], answers: {}, isExample: true };
  const { status, latest } = fitting.state.value;
  const lacksModel = status === "done" && models.some((kind) => !latest.fits?.some((fit) => fit.model.kind === kind));
  if (lacksModel || fitted.source !== opened.value || fitted.settings !== JSON.stringify(settings)) refit();
}

/** Starts the job, and returns whether the fits so far still hold. */
function refit(): boolean {
  const { example: _, models, ...settings } = state.value.calibrate;
  if (!opened.value) return false;
  const holds = fitted.source === opened.value && fitted.settings === JSON.stringify(settings);
  const { surface, fits = [] } = holds ? fitting.state.value.latest : {};
  fitted = { source: opened.value, settings: JSON.stringify(settings) };
  const { files, answers } = opened.value;
  fitting.start({ files, ...settingsFrom(answers), settings, kinds: models, fits }, { surface, fits });
  return holds;
}

/** Makes the fit of this kind the current model, and returns whether there is one. */
export function adoptFit(kind: CalibrationKind): boolean {
  const { surface, fits } = fitting.state.value.latest;
  const fit = fits?.find(({ model }) => model.kind === kind);
  if (!fit || !surface) return false;
  const subject = surface.underlying ?? opened.value?.files[0].name;
  adopt(fit.model, fit.market, `Fitted to ${subject}${surface.quoteDate ? ` on ${surface.quoteDate}` : ""}`);
  return true;
}

async function exampleFile(): Promise<File> {
  const { default: text } = await import("../../../../examples/synthetic-chain.csv?raw");
  return new File([text], "synthetic-chain.csv");
}

effect(() => {
  if (fitting.state.value.latest.fits && adoptNextFit)
    adoptNextFit = !untracked(() => adoptFit(state.value.calibrate.models[0]));
});
