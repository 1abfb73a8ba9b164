// The page's frame: tabs, theme, link, and files dropped or pasted anywhere on it.
import { STYLES } from "@heston/charts/styles";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useErrorBoundary, useState } from "preact/hooks";
import { openFiles, openText } from "./calibrate/session";
import { lazy } from "./controls/lazy";
import { Problem } from "./controls/notices";
import { VIEWS, type View } from "./state/state";
import { linkProblem, show, state, writeAddress } from "./state/store";

const TABS: Record<View, { name: string; Page: (props: object) => JSX.Element }> = {
  calibrate: { name: "Calibrate", Page: lazy(async () => (await import("./calibrate/view")).CalibrateView) },
  model: { name: "Model", Page: lazy(async () => (await import("./model/view")).ModelView) },
  price: { name: "Price", Page: lazy(async () => (await import("./price/view")).PriceView) },
  methods: { name: "Methods", Page: lazy(async () => (await import("./methods/view")).MethodsView) },
};
const THEMES = ["auto", "light", "dark"];
const THEME_KEY = "heston-theme";

/** The whole page. */
export function App(): JSX.Element {
  const { view } = state.value;
  const { name, Page } = TABS[view];
  const isDragging = useIncomingFiles();
  useEffect(() => {
    document.title = `${name} · Heston explorer`;
  }, [name]);
  return (
    <>
      <style>{STYLES}</style>
      <header class="bar">
        <span class="brand">
          <img src="./icon.svg" alt="" width="26" height="26" /> Heston <span>explorer</span>
        </span>
        <nav aria-label="Views">
          {VIEWS.map((tab) => (
            <button key={tab} type="button" aria-current={tab === view ? "page" : undefined} onClick={() => show(tab)}>
              {TABS[tab].name}
            </button>
          ))}
        </nav>
        <div class="row tools">
          <ThemeButton />
          <LinkButton />
        </div>
      </header>
      <main class="stack">
        {linkProblem.value && (
          <Problem title="The link could not be opened" message={linkProblem.value}>
            <button type="button" onClick={() => (linkProblem.value = "")}>
              Dismiss
            </button>
          </Problem>
        )}
        <Boundary key={view}>
          <Page />
        </Boundary>
      </main>
      {isDragging && <div class="veil">Drop to calibrate</div>}
    </>
  );
}

/** A fault in one view is shown in its place, and leaves the others working. */
function Boundary({ children }: { children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary((thrown) => console.error(thrown));
  if (!error) return children;
  return (
    <Problem title="This view could not be drawn" message={String(error)}>
      <a href="./">Start afresh</a>
    </Problem>
  );
}

/** Opens whatever is dropped or pasted on the page. It returns whether a file is being dragged over it. */
function useIncomingFiles(): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
    addEventListener("dragover", (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setDragging(true);
    });
    addEventListener("dragleave", (event) => event.relatedTarget === null && setDragging(false));
    addEventListener("drop", (event) => {
      setDragging(false);
      if (!hasFiles(event)) return;
      event.preventDefault();
      openFiles([...(event.dataTransfer?.files ?? [])]);
    });
    addEventListener("paste", (event) => {
      const { target, clipboardData } = event as ClipboardEvent;
      if (state.value.view !== "calibrate" || (target instanceof Element && target.matches("input, textarea"))) return;
      // A spreadsheet copies a picture of its cells beside their text.
      const text = clipboardData?.getData("text/plain") ?? "";
      if (text.includes("\n") || !clipboardData?.files.length) openText(text);
      else openFiles([...clipboardData.files]);
    });
  }, []);
  return isDragging;
}

function ThemeButton(): JSX.Element {
  const [theme, setTheme] = useState(() => withStorage((storage) => storage.getItem(THEME_KEY)) ?? "auto");
  useEffect(() => {
    document.documentElement.style.colorScheme = theme === "auto" ? "" : theme;
    withStorage((storage) => storage.setItem(THEME_KEY, theme));
  }, [theme]);
  return (
    <button type="button" class="quiet" onClick={() => setTheme(THEMES[(THEMES.indexOf(theme) + 1) % THEMES.length])}>
      Theme: {theme}
    </button>
  );
}

/** A browser may forbid storage, and the theme is then not remembered. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function LinkButton(): JSX.Element {
  const [label, setLabel] = useState("Copy link");
  async function copy(): Promise<void> {
    writeAddress();
    try {
      await navigator.clipboard.writeText(location.href);
      setLabel("Copied");
    } catch {
      setLabel("Copy the address bar");
    }
    setTimeout(() => setLabel("Copy link"), 2000);
  }
  return (
    <button type="button" onClick={copy} aria-live="polite">
      {label}
    </button>
  );
}
