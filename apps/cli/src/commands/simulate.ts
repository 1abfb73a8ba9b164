import { type PathResult, type PathSettings, simulatePathBlocks } from "@heston/mc";
import { Command, type Option } from "commander";
import { addModelFlags, setupFrom } from "../flags/model";
import { samplingFlags } from "../flags/sampling";
import { addFlags, flag, given, list, number } from "../flags/values";
import { modelIn } from "../inputs/model-file";
import { yearsTo } from "../inputs/times";
import { UsageError } from "../io/failure";
import { interruptible } from "../io/interrupt";
import { withProgress } from "../io/progress";
import { readInput } from "../io/read";
import { inform, warn } from "../io/terminal";
import { checkOutputs, writeWhole } from "../io/write";
import { counted, figure } from "../views/numbers";

interface Flags {
  maturity?: string;
  times?: string[];
  out?: string;
  date?: string;
}

const DEFAULT_PATHS = 1000;
/** Text is handed on in pieces of about this many characters, so that memory stays flat. */
const PIECE = 2 ** 16;

const EXAMPLES = `
The columns are path, time (years), spot and variance, with a row for each path at each time.

Examples:
  heston simulate model.json --maturity 1Y --steps 252 --paths 1000 --out paths.csv
  heston simulate model.json --times 3M,6M,1Y --paths 1e6 | gzip > paths.csv.gz
  heston simulate --v0 0.04 --kappa 1.5 --theta 0.04 --sigma 0.5 --rho -0.7 --spot 100 --maturity 1 --drift 7%`;

const pathFlags = (): Option[] => [
  ...samplingFlags("1,000"),
  flag(
    "--drift <rate>",
    "the real-world expected return a year; by default an estimate's own, or else risk-neutral",
    number,
  ),
  flag("--variance-risk-premium <lambda>", "Heston's lambda, for a real-world variance", number),
];

export function command(): Command {
  const simulate = new Command("simulate")
    .summary("write simulated paths as CSV")
    .description("Write simulated paths of the spot and its variance as CSV, in constant memory.")
    .argument("[model.json]", "a model file from heston calibrate; or give the model by flags")
    .option("--maturity <time>", "write today and every step up to this time: years, a tenor or a date")
    .addOption(flag("--times <times>", "write only these times: 3M,6M,1Y", list).conflicts("maturity"))
    .option("-o, --out <paths.csv>", "write a file, not standard output");
  addFlags(simulate, "Paths", pathFlags());
  addModelFlags(simulate);
  return simulate.addHelpText("after", EXAMPLES).action(run);
}

async function run(path: string | undefined, flags: Flags): Promise<void> {
  const { out = "-" } = flags;
  if (flags.maturity === undefined && !flags.times) throw new UsageError("Missing --maturity, or --times.");
  checkOutputs([out], [path]);
  const stored = path === undefined ? undefined : await modelIn(await readInput(path));
  const { model, market, quoteDate } = setupFrom(stored, flags);
  const times = flags.times?.map((time) => yearsTo(time, quoteDate));
  const maturity = times?.at(-1) ?? yearsTo(flags.maturity, quoteDate);
  const { paths = DEFAULT_PATHS, drift = stored?.drift, ...sampling } = given<PathSettings>(pathFlags(), flags);
  const blocks = simulatePathBlocks(model, market, {
    ...sampling,
    paths,
    drift,
    ...(times ? { times } : { maturity }),
  });

  if (out === "-" && process.stdout.isTTY)
    await writeWhole(
      out,
      csvOf(blocks, () => {}),
    );
  else {
    await withProgress("paths", (update) => {
      const csv = csvOf(blocks, (done) => update(done, paths));
      return out === "-"
        ? writeWhole(out, csv)
        : interruptible((signal) => writeWhole(out, csv, signal), `Interrupted; ${out} was not written.`);
    });
  }
  inform(`Wrote ${counted(paths, "path")} of ${figure(maturity, 10)} years${out === "-" ? "" : ` to ${out}`}.`);
}

function* csvOf(blocks: Iterable<PathResult>, onProgress: (paths: number) => void): Generator<string> {
  let text = "path,time,spot,variance\n";
  for (const { firstPath, paths, times, spots, variances, warnings } of blocks) {
    if (firstPath === 0) warn(warnings);
    const labels = Array.from(times, (time) => `,${time},`);
    for (let i = 0, at = 0; i < paths; i++) {
      const path = String(firstPath + i);
      for (let k = 0; k < labels.length; k++, at++) text += `${path}${labels[k]}${spots[at]},${variances[at]}\n`;
      if (text.length < PIECE) continue;
      yield text;
      text = "";
      onProgress(firstPath + i + 1);
    }
  }
  yield text;
}
