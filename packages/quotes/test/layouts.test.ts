import { describe, expect, test } from "vitest";
import { readChain } from "../src/index";
import { EXPORT_SAMPLES } from "./export-samples";
import { FEED_SAMPLES } from "./feed-samples";
import { SAMPLES } from "./samples";
import { expectWorld, surfaceOf } from "./world";

const samples = Object.entries({ ...SAMPLES, ...EXPORT_SAMPLES, ...FEED_SAMPLES }).map(
  ([name, [contents, settings = {}]]) => ({
    name,
    contents,
    settings,
  }),
);

test.each(samples)("$name gives the vols and forwards that made it", async ({ contents, settings }) => {
  const surface = await surfaceOf(contents, settings);
  expectWorld(surface);
  expect(surface.warnings).toEqual([]);
  expect(surface.notes.join(" ")).toContain("Exercise is European");
  expect(JSON.parse(JSON.stringify(surface))).toStrictEqual(surface);
  const chain = await readChain(contents, settings);
  expect(JSON.parse(JSON.stringify(chain))).toStrictEqual(chain);
});

const utf16 = (text) => Buffer.from(text, "utf16le");
const ENCODINGS = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  "UTF-16": (text) => utf16(`\ufeff${text}`),
  "big-endian UTF-16 with no mark": (text) => utf16(text).swap16(),
  "Windows line ends": (text) => text.replaceAll("\n", "\r\n"),
  "old Mac line ends": (text) => text.replaceAll("\n", "\r"),
};
const outsideQuotes = (text, change) =>
  text.replace(/"[^"]*"|[^"]+/g, (part) => (part[0] === '"' ? part : change(part)));
const TYPINGS = {
  "upper case": (text) => text.toUpperCase(),
  "lower case": (text) => text.toLowerCase(),
  "empty rows": (text) => text.replaceAll("\n", "\n\n"),
  "a title in a code page": (text) => Buffer.from(`Cotations générales\n\n${text}`, "latin1"),
  tabs: (text) => outsideQuotes(text, (part) => part.replaceAll(",", "\t")),
  "spaces after commas": (text) => outsideQuotes(text, (part) => part.replaceAll(",", ", ")),
  "decimal commas": (text) =>
    outsideQuotes(text, (part) => part.replaceAll(",", ";")).replace(/(?<=\d)[.,](?=\d)/g, (mark) =>
      mark === "." ? "," : ".",
    ),
  "dates with dots": (text) => text.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3.$2.$1"),
  "dates month first": (text) => text.replace(/(\d{4})-0?(\d+)-(\d\d)/g, "$2/$3/$1"),
};

describe.each(Object.entries({ ...ENCODINGS, ...TYPINGS }))("with %s", (way, change) => {
  const texts = samples.filter(({ name, contents }) => {
    if (way in ENCODINGS) return typeof contents === "string" && name in SAMPLES;
    return name.endsWith(".csv") && !contents.includes(";");
  });
  test.each(texts)("$name reads the same", async ({ contents, settings }) => {
    expectWorld(await surfaceOf(change(contents), settings));
  });
});
