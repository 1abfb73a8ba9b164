import type { MissingInput } from "@heston/quotes";
import type { ComponentChildren, JSX } from "preact";
import { type Answers, SETTING_FIELDS, type SettingField, type SettingName } from "./file-settings";
import { answer } from "./session";

const NUMBER = { type: "number", step: "any" } as const;
const INPUT_TYPES = { date: { type: "date" }, text: { type: "text" }, number: NUMBER, percent: NUMBER } as const;

/** Asks for all that the file leaves open. */
export function Questions({ missing, answers }: { missing: MissingInput[]; answers: Answers }): JSX.Element {
  return (
    <div class="notice stack questions">
      <h3>The file leaves {missing.length === 1 ? "one thing" : `${missing.length} things`} open</h3>
      <Form answers={answers} action="Calibrate">
        {missing.map(({ setting, reason, choices }) => {
          const name = setting as SettingName;
          const field = { ...SETTING_FIELDS[name], ...(choices && name !== "columns" && { input: choices }) };
          return (
            <Field
              key={name}
              name={name}
              field={field}
              value={answers[name]}
              reason={`${reason[0].toUpperCase()}${reason.slice(1)}.`}
            />
          );
        })}
      </Form>
    </div>
  );
}

/** Every setting for reading the file, folded away. */
export function AllSettings({ answers }: { answers: Answers }): JSX.Element {
  const given = Object.values(answers).filter(Boolean).length;
  return (
    <details>
      <summary>How to read the file{given > 0 && ` (${given} set)`}</summary>
      <Form answers={answers} action="Read again">
        {(Object.entries(SETTING_FIELDS) as [SettingName, SettingField][]).map(([name, field]) => (
          <Field key={name} name={name} field={field} value={answers[name]} />
        ))}
      </Form>
    </details>
  );
}

function Form({
  answers,
  action,
  children,
}: {
  answers: Answers;
  action: string;
  children: ComponentChildren;
}): JSX.Element {
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    answer({ ...answers, ...Object.fromEntries(new FormData(event.currentTarget as HTMLFormElement)) });
  }
  return (
    // The key resets the fields when the answers change elsewhere.
    <form key={JSON.stringify(answers)} class="stack" onSubmit={submit}>
      <div class="fields">{children}</div>
      <div>
        <button type="submit" class="primary">
          {action}
        </button>
      </div>
    </form>
  );
}

function Field({
  name,
  field,
  value = "",
  reason,
}: {
  name: SettingName;
  field: SettingField;
  value?: string;
  reason?: string;
}): JSX.Element {
  const { label, input, hint } = field;
  const id = `${reason ? "question" : "setting"}-${name}`;
  const empty = reason ? "" : "Automatic";
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {typeof input === "string" ? (
        <input id={id} name={name} {...INPUT_TYPES[input]} defaultValue={value} placeholder={hint ?? empty} />
      ) : (
        <select id={id} name={name}>
          {["", ...input].map((choice) => (
            <option key={choice} value={choice} {...(choice === value && { selected: true })}>
              {choice || empty || "Choose"}
            </option>
          ))}
        </select>
      )}
      {reason && <p class="note">{reason}</p>}
    </div>
  );
}
