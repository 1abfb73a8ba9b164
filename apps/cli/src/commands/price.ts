import { Command } from "commander";
import { addContractFlags, contractOfFlags, termsOfFlags } from "../flags/contract";
import { addMethodFlags } from "../flags/method";
import { addModelFlags, hasModelFlags, setupFrom } from "../flags/model";
import { columnsFlag, tableFlags } from "../flags/reading";
import { addRunFlags, type RunFlags } from "../flags/running";
import { addFlags } from "../flags/values";
import { contractFrom, termsOfJson } from "../inputs/contract";
import { modelIn } from "../inputs/model-file";
import { scenarioFile } from "../inputs/scenarios";
import { naming, UsageError } from "../io/failure";
import { type Input, jsonOf, readInputs } from "../io/read";
import { warn } from "../io/terminal";
import { checkOutputs } from "../io/write";
import { priceOne } from "../pricing/one";

export interface PriceFlags extends RunFlags {
  contract?: string;
  greeks?: boolean;
  scenarios?: string | true;
  columns?: Record<string, string>;
  out?: string;
  json?: boolean;
  date?: string;
}

const EXAMPLES = `
Examples:
  heston price model.json --strike 3900 --maturity 6M --greeks
  heston price model.json --american --put --strike 3800 --maturity 2027-06-18
  heston price model.json --strike 3900 --maturity 1Y --barrier 4500 --direction up --knock out
  heston price model.json --strike 3900 --maturity 1Y --average arithmetic --fixings 12 --control-variates
  heston price model.json --kind variance-swap --maturity 1Y
  heston price --v0 0.04 --kappa 1.5 --theta 0.04 --sigma 0.5 --rho -0.7 --spot 100 --strike 100 --maturity 1 --method cos
  heston price model.json contract.json --json
  heston price model.json book.csv --scenarios "spot=-10%,0,10%;vol=0,5%" --out priced.csv`;

export function command(): Command {
  const price = new Command("price")
    .summary("price a contract, or a book of them")
    .description("Price one contract, given by flags or as JSON, or a book of them in a CSV, xlsx or JSON file.")
    .argument("[model.json]", "a model file from heston calibrate; or give the model by flags")
    .argument("[contracts]", "a contract as JSON, or a book; - for standard input")
    .option("--contract <file>", "another way to name that file")
    .option("--greeks", "also give the Greeks, which a book has by default")
    .option("--no-greeks", "leave the Greeks out of a book")
    .option(
      "--scenarios [shifts]",
      'revalue under a file of scenarios, a grid ("spot=-10%,10%;vol=5%;time=1W") or a standard set',
    )
    .option("-o, --out <file>", "write the result to a file: CSV for a book, JSON for one contract")
    .option("--json", "print the result as JSON, and nothing else");
  addContractFlags(price);
  addModelFlags(price);
  addMethodFlags(price);
  addFlags(price, "How to read a book", [columnsFlag("quantity=Lots"), ...tableFlags()]);
  addRunFlags(price);
  return price.addHelpText("after", EXAMPLES).action(run);
}

async function run(first: string | undefined, second: string | undefined, flags: PriceFlags): Promise<void> {
  const paths = [first, second, flags.contract].filter((path) => path !== undefined);
  if (paths.length > 2) throw new UsageError("Give the contracts as an argument or with --contract, but not both.");
  if (flags.json && flags.out === "-")
    throw new UsageError("--json and --out - both want standard output; give one of them.");
  checkOutputs([flags.out], [...paths, scenarioFile(flags.scenarios)]);
  const inputs = await readInputs(paths);
  const modelByFlags = inputs.length < 2 && (first === undefined || (hasModelFlags(flags) && !isModel(inputs[0])));
  const [modelInput, contracts] = modelByFlags ? [undefined, inputs[0]] : inputs;
  const stored = modelInput && (await modelIn(modelInput));
  const setup = setupFrom(stored, flags);
  if (stored?.drift !== undefined)
    warn([
      "This model is a real-world one, so its prices hold no risk premium; for market prices use heston calibrate.",
    ]);
  if (!contracts) return priceOne(setup, contractOfFlags(flags, setup.quoteDate), flags);

  const json = jsonOf(contracts);
  const terms = termsOfFlags(flags);
  if (json !== undefined && !Array.isArray(json)) {
    const contract = await naming(contracts.label, () =>
      contractFrom({ ...termsOfJson(json), ...terms }, setup.quoteDate),
    );
    return priceOne(setup, contract, flags);
  }
  const { priceBookFile } = await import("../pricing/book");
  return priceBookFile(setup, contracts, terms, flags);
}

function isModel(input: Input): boolean {
  const json = jsonOf(input) as object | undefined;
  return json !== undefined && ("format" in json || "parameters" in json);
}
