import { estimate, stringifyModelFile } from "@heston/calibration";
import { readHistory } from "@heston/quotes";
import { Command, type Option } from "commander";
import { columnsFlag, tableFlags, volUnitFlag } from "../flags/reading";
import { addFlags, given, number } from "../flags/values";
import { yearsTo } from "../inputs/times";
import { naming } from "../io/failure";
import { readInput } from "../io/read";
import { inform, print, printJson, warn } from "../io/terminal";
import { checkOutputs, writeWhole } from "../io/write";
import { correlationTable, parameterTable } from "../views/fit";
import { counted, figure } from "../views/numbers";

interface Flags {
  closesOnly?: boolean;
  periodsPerYear?: number;
  volWindow?: string;
  details?: boolean;
  out?: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  heston estimate spx-and-vix.csv
  heston estimate prices.csv --closes-only --out real-world.json
  heston estimate weekly.csv --periods-per-year 52 --columns close=Last,vol=IV30`;

const readingFlags = (): Option[] => [columnsFlag("date=Day,close=Last,vol=VIX"), volUnitFlag(), ...tableFlags()];

export function command(): Command {
  const estimator = new Command("estimate")
    .summary("estimate real-world parameters from a price history")
    .description(
      "Estimate real-world Heston parameters by maximum likelihood, from closes and a vol index such as the VIX, or from closes alone.",
    )
    .argument("<file>", "a table of dates, closes and perhaps vols, or - for standard input")
    .option("--closes-only", "ignore the vols, and filter the variance from the closes")
    .option("--periods-per-year <count>", "rows in a year; 252 by default", number)
    .option("--vol-window <time>", "how far the vols look ahead; 30D by default, 0 if they are instantaneous")
    .option("--details", "also print the correlations of the estimates")
    .option("-o, --out <model.json>", "write the real-world model, at the last close, for heston simulate")
    .option("--json", "print the estimate as JSON, and nothing else");
  addFlags(estimator, "How to read the file", readingFlags());
  return estimator.addHelpText("after", EXAMPLES).action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { periodsPerYear, out } = flags;
  checkOutputs([out], [path]);
  const volWindow = flags.volWindow === undefined ? undefined : yearsTo(flags.volWindow, undefined);
  const { bytes, fileName, label } = await readInput(path);
  const history = await naming(label, () => readHistory(bytes, { ...given<object>(readingFlags(), flags), fileName }));
  const { dates, closes, vols, notes } = history;
  const { variances: _, ...fit } = estimate(
    { closes, vols: flags.closesOnly ? undefined : vols },
    { periodsPerYear, volWindow },
  );
  const [from, to] = [dates[0], dates.at(-1)];
  const warnings = [...history.warnings, ...fit.warnings];

  if (out !== undefined) {
    const market = { spot: closes[closes.length - 1] };
    await writeWhole(
      out,
      stringifyModelFile({
        format: "heston-model",
        version: 1,
        quoteDate: to,
        model: fit.model,
        market,
        drift: fit.drift,
      }),
    );
  }
  if (flags.json && out !== "-") printJson({ ...fit, from, to, notes, warnings });
  else if (out !== "-") {
    const source =
      fit.method === "proxy" ? "with the vols as a proxy for the variance" : "with the variance filtered from them";
    const neutral = Object.entries(fit.riskNeutral?.parameters ?? {}).map(
      ([name, value]) => `${name} ${figure(value, 5)}`,
    );
    print([
      `${counted(closes.length, "close")}${from ? ` from ${from} to ${to}` : ""}, ${source}`,
      ...notes.map((note) => `- ${note}`),
      "",
      "Model: heston, real-world",
      ...parameterTable(fit.parameters),
      ...(flags.details ? ["", ...correlationTable(fit)] : []),
      "",
      `The last day's variance is v0 = ${figure(fit.model.parameters.v0, 5)}.`,
      ...(neutral.length > 0 ? [`Risk-neutral: ${neutral.join(", ")}.`] : []),
      `Log-likelihood ${fit.logLikelihood.toFixed(2)}; ${fit.converged ? "converged" : "did not converge"}.`,
    ]);
  }
  warn(warnings);
  if (out !== undefined && out !== "-") inform(`Wrote ${out}.`);
}
