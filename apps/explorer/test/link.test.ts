import { readFileSync } from "node:fs";
import { checkContract, HestonError } from "@heston/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeLink, encodeLink } from "../src/state/link";
import { INITIAL_STATE, VIEWS } from "../src/state/state";
import { CONTRACTS, contractOf, newTicket, rescaleTicket } from "../src/state/ticket";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8").trim();
const size = fc.double({ min: 1e-9, max: 1e3, noNaN: true });
const states = fc
  .record({
    view: fc.constantFrom(...VIEWS),
    origin: fc.string({ unit: "grapheme", maxLength: 20 }),
    model: fc.record({
      kind: fc.constant("heston"),
      parameters: fc.record({ v0: size, kappa: size, theta: size, sigma: size, rho: size.map((x) => -x / 1e3) }),
    }),
    ticket: fc.tuple(fc.constantFrom(...Object.keys(CONTRACTS)), size).map(([kind, spot]) => newTicket(kind, spot)),
  })
  .map((part) => ({ ...INITIAL_STATE, ...part }));

test("a stored link of version 1 opens as the state that made it", () => {
  expect(decodeLink(fixture("link-v1.txt"))).toEqual(JSON.parse(fixture("link-v1.json")));
});

test("a link gives back its state to the last bit", () => {
  fc.assert(fc.property(states, (state) => void expect(decodeLink(encodeLink(state))).toEqual(state)));
});

test("a link that is cut short, or has one character changed, is refused", () => {
  const link = fixture("link-v1.txt");
  fc.assert(
    fc.property(fc.integer({ min: 1, max: link.length - 1 }), fc.constantFrom(..."aZ09_-%&="), (at, character) => {
      expect(() => decodeLink(link.slice(0, at))).toThrow(/damaged/);
      fc.pre(link[at] !== character);
      expect(() => decodeLink(link.slice(0, at) + character + link.slice(at + 1))).toThrow(HestonError);
    }),
  );
});

test("a link of another version says so", () => {
  expect(() => decodeLink("#v=2&state=e30")).toThrow(/version 2, from a newer explorer/);
  expect(() => decodeLink("#v=0&state=e30")).toThrow(/version 0, from an older explorer/);
});

test("a whole link with a wrong part is refused, whatever the part holds", () => {
  const parts = ["view", "model", "market", "calibrate", "ticket", "pricing", "methods"];
  fc.assert(
    fc.property(fc.constantFrom(...parts), fc.jsonValue(), (part, value) => {
      expect(() => decodeLink(encodeLink({ ...INITIAL_STATE, [part]: value }))).toThrow(/This link is damaged/);
    }),
  );
  const tooMuchWork = { ...INITIAL_STATE, pricing: { ...INITIAL_STATE.pricing, paths: 1e12 } };
  expect(() => decodeLink(encodeLink(tooMuchWork))).toThrow(/paths/);
});

test.each(Object.keys(CONTRACTS))("a new %s ticket is a valid contract", (kind) => {
  const contract = contractOf(newTicket(kind, 3900.86));
  expect(contract.kind).toBe(kind);
  expect(() => checkContract(contract)).not.toThrow();
});

test("a count of dates becomes even dates that end at maturity, and none means continuous", () => {
  const asian = (fixings) =>
    contractOf({ kind: "asian", terms: { ...newTicket("asian", 100).terms, maturity: 2, fixings } });
  expect(asian(4).fixings).toEqual([0.5, 1, 1.5, 2]);
  expect(asian(0).fixings).toBe("continuous");
  expect(contractOf(newTicket("barrier", 100))).not.toHaveProperty("fixings");
});

test("a new spot moves a contract's levels, and nothing else", () => {
  expect(rescaleTicket(newTicket("barrier", 100), 40).terms).toMatchObject({
    strike: 4000,
    barrier: 3400,
    maturity: 1,
  });
  expect(rescaleTicket(newTicket("vix-option", 100), 40).terms.strike).toBe(20);
});
