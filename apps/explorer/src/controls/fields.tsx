// Labelled inputs. An `onChange` may throw a HestonError, which is shown under its field.
import { HestonError } from "@heston/core";
import type { ComponentChildren, JSX } from "preact";
import { useId, useRef, useState } from "preact/hooks";
import { attempt } from "../attempt";

interface NumberProps {
  label: ComponentChildren;
  value: number;
  onChange(value: number): void;
  /** Shown after the label. With `%`, the field shows a hundred times the value. */
  unit?: string;
  /** What the arrow keys add, in the units shown. */
  step?: number;
  /** Adds a slider over this range. The field still takes values beyond it. */
  slider?: { min: number; max: number; name: string };
}

const SHOWN_DIGITS = 6;

/** A number field, perhaps with a slider. */
export function NumberField({ label, value, onChange, unit, step, slider }: NumberProps): JSX.Element {
  const id = useId();
  // What is being typed stays as typed, "0.0" on the way to "0.05", until the value is changed from elsewhere.
  const [entry, setEntry] = useState<{ text: string; value: number; problem?: string }>();
  const { text, problem = "" } = entry?.value === value ? entry : {};
  const scale = unit === "%" ? 100 : 1;
  const shown = Number.isInteger(scale * value) ? scale * value : Number((scale * value).toPrecision(SHOWN_DIGITS));
  function commit({ currentTarget }: { currentTarget: HTMLInputElement }): void {
    const next = Number((currentTarget.valueAsNumber / scale).toPrecision(15));
    const outcome = Number.isNaN(next) ? undefined : attempt(() => onChange(next));
    const refusal = outcome instanceof HestonError ? outcome.message : undefined;
    setEntry({ text: currentTarget.value, value: refusal || Number.isNaN(next) ? value : next, problem: refusal });
  }
  return (
    <div class={slider ? "field sliding" : "field"}>
      <label for={id}>
        {label} {unit && <span class="note">({unit})</span>}
      </label>
      <input
        id={id}
        type="number"
        step={step ?? "any"}
        value={text ?? String(shown)}
        aria-invalid={problem !== ""}
        onInput={commit}
        onBlur={() => setEntry(undefined)}
      />
      {slider && (
        <input
          type="range"
          aria-label={slider.name}
          min={slider.min}
          max={slider.max}
          step={step}
          value={shown}
          onInput={commit}
        />
      )}
      {problem && (
        <p class="invalid" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  choices: readonly Value[];
  onChange(value: Value): void;
  /** What a choice is called; by default itself, with a capital. */
  nameOf?(value: Value): string;
}

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A drop-down list. */
export function ChoiceField<Value extends string>({
  label,
  value,
  choices,
  onChange,
  nameOf = capitalised,
}: ChoiceProps<Value>): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value as Value)}>
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            {nameOf(choice)}
          </option>
        ))}
      </select>
    </div>
  );
}

/** A box to tick. */
export function CheckField(props: {
  label: string;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
}): JSX.Element {
  const { label, onChange, ...flags } = props;
  return (
    <label class="check">
      <input type="checkbox" {...flags} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}

/** A button that opens the browser's file chooser. */
export function FileButton(props: {
  label: string;
  class?: string;
  multiple?: boolean;
  onFiles(files: File[]): void;
}): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={props.class} onClick={() => input.current?.click()}>
        {props.label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        multiple={props.multiple}
        onChange={({ currentTarget }) => {
          const files = [...(currentTarget.files ?? [])];
          // So that the same file can be chosen again.
          currentTarget.value = "";
          if (files.length > 0) props.onFiles(files);
        }}
      />
    </>
  );
}
