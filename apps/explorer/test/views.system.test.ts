import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { encodeLink } from "../src/state/link";
import { INITIAL_STATE } from "../src/state/state";
import { newTicket } from "../src/state/ticket";
import { button, STORED_LINK, startExplorer, stat } from "./browser";

const { address, open } = await startExplorer();
const linkTo = (part) => encodeLink({ ...INITIAL_STATE, ...part });
const patiently = { timeout: 60_000 };
/** The stored link holds the five-year call of Albrecher, Mayer, Schoutens and Tistaert (2007). */
const STORED_PRICE = 24.49448076;

function recordKernels() {
  globalThis.kernels = [];
  WebAssembly.Module = new Proxy(WebAssembly.Module, {
    construct(Module, args) {
      const index = globalThis.kernels.push("refused") - 1;
      const module = new Module(...args);
      globalThis.kernels[index] = "compiled";
      return module;
    },
  });
}

test("a slider moves every chart, by keyboard, with the kernels compiled on the main thread", async () => {
  const page = await open(linkTo({ view: "model" }), { beforeLoad: recordKernels });
  await button(page, "Left skew, ρ = −0.5").click();
  await expect.poll(() => stat(page, "Skewness"), patiently).toBe(-0.4);
  const curves = () => page.locator(".canvas svg").evaluateAll((charts) => charts.map((chart) => chart.innerHTML));
  await expect.poll(async () => (await curves()).length, patiently).toBe(8);
  const before = await curves();

  await page.getByRole("slider", { name: "Correlation" }).press("ArrowRight");
  expect(await page.getByRole("spinbutton", { name: "Correlation" }).inputValue()).toBe("-0.49");
  expect((await curves()).filter((chart, i) => chart === before[i])).toEqual([]);
  await page.getByRole("slider", { name: "Correlation" }).fill("0.5");
  expect(await stat(page, "Skewness")).toBe(0.38);

  const kernels = await page.evaluate(() => globalThis.kernels);
  expect(kernels.length).toBeGreaterThanOrEqual(2);
  expect(kernels).not.toContain("refused");
});

test("a value that the model refuses is explained, and changes nothing", async () => {
  const page = await open(linkTo({ view: "model" }));
  const skewness = await stat(page, "Skewness");
  await page.getByRole("spinbutton", { name: "Correlation" }).fill("-7");
  expect(await page.getByRole("alert").textContent()).toMatch(/rho is -7/);
  expect(await stat(page, "Skewness")).toBe(skewness);

  // As a touch does, this moves the slider and leaves the focus in the field.
  await page.getByRole("slider", { name: "Correlation" }).evaluate((slider) => {
    slider.value = "0.25";
    slider.dispatchEvent(new Event("input"));
  });
  expect(await page.getByRole("spinbutton", { name: "Correlation" }).inputValue()).toBe("0.25");
  await button(page, "Equity index").dispatchEvent("click");
  expect(await page.getByRole("spinbutton", { name: "Correlation" }).inputValue()).toBe("-0.7");

  await page.getByRole("spinbutton", { name: "Initial variance" }).clear();
  await page.keyboard.type("0.005");
  expect(await page.getByRole("slider", { name: "Initial variance" }).inputValue()).toBe("0.005");
});

test("a stored link opens its view, and the address follows each change", async () => {
  const page = await open(STORED_LINK);
  expect(await stat(page, "Price")).toBeCloseTo(STORED_PRICE, 4);
  await page.getByLabel("Contract").selectOption("american");
  await page.getByRole("img", { name: "Exercise boundary" }).waitFor();
  await page.waitForFunction((stored) => location.hash !== stored, STORED_LINK);
  const copy = await open(page.url());
  expect(await stat(copy, "Price")).toBe(await stat(page, "Price"));

  await button(page, "Model").click();
  await page.goBack();
  expect(await page.getByLabel("Contract").inputValue()).toBe("american");
});

test("a damaged link, and one of another version, get a message on a page that works", async () => {
  const page = await open(STORED_LINK.slice(0, 200));
  expect(await page.getByRole("alert").textContent()).toContain("This link is damaged");
  await page.goto(`${address}#v=2&state=e30`);
  await page.getByText("from a newer explorer").waitFor();
  await button(page, "Model").click();
  expect(await stat(page, "Skewness")).toBeLessThan(0);
});

test("a simulation runs on workers, narrows its band, is cancelled, and then runs to the right price", async () => {
  const page = await open(STORED_LINK);
  await page.getByLabel("Engine").selectOption("mc");
  await page.getByRole("spinbutton", { name: "Paths" }).fill("1000000000");
  const halfWidth = async () =>
    Number(/± ([\d.]+)/.exec(await page.locator("[aria-busy=false] .stats").textContent())?.[1]);
  await page.getByText("Simulating on workers").waitFor();
  await page.getByRole("img", { name: "Paths of the spot" }).waitFor();
  await expect.poll(halfWidth, patiently).toBeLessThan(await halfWidth());
  expect(page.workers().some((worker) => worker.url().includes("mc-worker"))).toBe(true);
  await button(page, "Cancel").click();
  await page.getByText("Cancelled.").waitFor();
  await expect.poll(() => page.workers().length, patiently).toBe(0);

  await page.getByRole("spinbutton", { name: "Paths" }).fill("50000");
  await page.getByText("Monte Carlo: 50,000 paths").waitFor();
  const standardError = (await halfWidth()) / 1.96;
  expect(Math.abs((await stat(page, "Price")) - STORED_PRICE)).toBeLessThan(4 * standardError);
});

test("the Methods view springs the trap, and measures the Fourier methods and the schemes", async () => {
  const page = await open(STORED_LINK);
  await button(page, "Methods").click();
  expect(await stat(page, "Right price")).toBeCloseTo(STORED_PRICE, 3);
  expect(await stat(page, "Error")).toBeLessThan(-15);

  await button(page, "Fourier methods").click();
  await page.getByText("Each time is the best").waitFor();
  const leastErrors = await page.locator("tbody td:last-child").allTextContents();
  expect(leastErrors.map((text) => Number(text.replace("−", "-")) < 1e-9)).toEqual(Array(9).fill(true));

  await button(page, "Simulation schemes").click();
  await page.getByText("The exact price is").waitFor();
  const errorsOfBias = async (scheme) => {
    const cell = await page
      .getByRole("row", { name: new RegExp(`^${scheme} `) })
      .locator("td")
      .last()
      .textContent();
    const [bias, error] = cell.replace("−", "-").split("±").map(Number);
    return Math.abs(bias / error);
  };
  expect(await errorsOfBias("qe")).toBeLessThan(4);
  expect(await errorsOfBias("euler-reflection")).toBeGreaterThan(10);
});

test("pricing works under a content security policy that forbids WebAssembly", async () => {
  const strict = createServer(async (request, response) => {
    const original = await fetch(new URL(request.url, address));
    const policy = "default-src 'self'; style-src 'self' 'unsafe-inline'";
    response.writeHead(original.status, {
      "Content-Type": original.headers.get("content-type"),
      "Content-Security-Policy": policy,
    });
    response.end(await original.text());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void strict.close());
  await once(strict, "listening");

  const page = await open(`http://127.0.0.1:${strict.address().port}/${STORED_LINK}`, { beforeLoad: recordKernels });
  expect(await stat(page, "Price")).toBeCloseTo(STORED_PRICE, 4);
  const inWorker = () =>
    WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)).then(String, (error) => error.message);
  expect(await page.workers()[0].evaluate(inWorker)).toMatch(/Content Security Policy/i);
  await button(page, "Methods").click();
  expect(await stat(page, "Right price")).toBeCloseTo(STORED_PRICE, 3);
  expect(new Set(await page.evaluate(() => globalThis.kernels))).toEqual(new Set(["refused"]));
});

test("the first page loads no chart, pricing or parsing code, and no view is wider than a phone", async () => {
  const viewport = { width: 360, height: 700 };
  const page = await open(linkTo({ ticket: newTicket("barrier", 100) }), { viewport, colorScheme: "dark" });
  await button(page, "Try the example").waitFor();
  const bytes = await page.evaluate(() =>
    performance.getEntriesByType("resource").reduce((sum, entry) => sum + entry.decodedBodySize, 0),
  );
  expect(bytes).toBeLessThan(200_000);
  for (const name of ["Try the example", "Model", "Price", "Methods"]) {
    await button(page, name).click();
    await page.locator(".canvas svg").first().waitFor();
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(viewport.width);
  }
});
