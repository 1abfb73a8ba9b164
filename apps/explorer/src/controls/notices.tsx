import type { ComponentChildren, JSX } from "preact";

/** Something that went wrong, and perhaps what to do about it. */
export function Problem({
  title,
  message,
  children,
}: {
  title: string;
  message: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="notice error row spread" role="alert">
      <div>
        <h3>{title}</h3>
        <p>{message}</p>
      </div>
      {children}
    </div>
  );
}

/** A job under way. Without a `share` from 0 to 1, the bar shows only that it is busy. */
export function Progress({ label, share, cancel }: { label: string; share?: number; cancel(): void }): JSX.Element {
  return (
    <div class="progress row">
      <span role="status">{label}</span>
      {share === undefined ? (
        <progress key="busy" aria-label="Progress" />
      ) : (
        <progress aria-label="Progress" value={share} />
      )}
      <button type="button" onClick={cancel}>
        Cancel
      </button>
    </div>
  );
}
