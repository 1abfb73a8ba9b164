import { Command } from "commander";
import { version } from "../package.json";
import { withoutPasswords } from "./io/failure";
import { asText } from "./io/terminal";

const COMMANDS: Record<string, () => Promise<{ command(): Command }>> = {
  calibrate: () => import("./commands/calibrate"),
  price: () => import("./commands/price"),
  quotes: () => import("./commands/quotes"),
  simulate: () => import("./commands/simulate"),
  estimate: () => import("./commands/estimate"),
  explore: () => import("./commands/explore"),
  batch: () => import("./commands/batch"),
  worker: () => import("./commands/worker"),
};

const EXAMPLES = `
Examples:
  heston calibrate chain.csv --out model.json --report report.html
  heston price model.json --strike 3900 --maturity 6M --greeks
  heston price model.json book.csv --scenarios

Run heston <command> --help for a command's flags and examples.
Exit codes: 0 done, 1 bad input or a failed job, 2 wrong usage, 130 interrupted.`;

/** The program with only the named command loaded, or with all of them if the name is not a command's. */
export async function createProgram(name: string = ""): Promise<Command> {
  const program = new Command("heston")
    .description("Calibrate the Heston model and its relatives to an option chain, and price with them.")
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError: (text, write) => write(withoutPasswords(text).split("\n").map(asText).join("\n")),
    })
    .addHelpText("after", EXAMPLES);
  const loaders = Object.hasOwn(COMMANDS, name) ? [COMMANDS[name]] : Object.values(COMMANDS);
  for (const { command } of await Promise.all(loaders.map((load) => load()))) {
    program.addCommand(command().copyInheritedSettings(program));
  }
  return program;
}
