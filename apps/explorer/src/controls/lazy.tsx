import { signal } from "@preact/signals";
import type { ComponentType, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Problem } from "./notices";

/** A component whose code is fetched when it is first shown. */
export function lazy<Props extends object>(load: () => Promise<ComponentType<Props>>): (props: Props) => JSX.Element {
  const loaded = signal<ComponentType<Props> | "failed" | undefined>(undefined);
  async function fetchCode(): Promise<void> {
    loaded.value = await load().catch(() => "failed" as const);
  }
  return (props) => {
    useLayoutEffect(() => void (loaded.value || fetchCode()), []);
    const Loaded = loaded.value;
    if (Loaded === "failed")
      return (
        <Problem
          title="This part did not load"
          message="Check that the server is still running, and reload the page."
        />
      );
    return Loaded ? <Loaded {...props} /> : <div class="loading" aria-busy="true" />;
  };
}
