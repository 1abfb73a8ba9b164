import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { reject } from "../flags/values";
import { interruptible } from "../io/interrupt";
import { inform, print } from "../io/terminal";

/** Always the same if it is free, so that saved links keep working. */
const DEFAULT_PORT = 4730;

const EXAMPLES = `
Examples:
  heston explore
  heston explore --port 8080`;

export function command(): Command {
  return new Command("explore")
    .summary("serve the explorer, a page to calibrate, move parameters and price")
    .description(
      "Serve the explorer to this machine only, until Ctrl-C. It runs in the browser, and sends nothing out.",
    )
    .option("--port <number>", `0 for any free port (default: ${DEFAULT_PORT}, or a free one if that is taken)`, port)
    .addHelpText("after", EXAMPLES)
    .action(run);
}

function port(text: string): number {
  return /^\d{1,5}$/.test(text) && Number(text) <= 65_535 ? Number(text) : reject("It must be from 0 to 65535.");
}

async function run(flags: { port?: number }): Promise<void> {
  const { serveSite } = await import("../io/site-server");
  // The build puts the site beside the bundle's chunks.
  const serve = (at: number): Promise<Server> => serveSite(fileURLToPath(new URL("./explorer", import.meta.url)), at);
  const server = await (flags.port === undefined ? serve(DEFAULT_PORT).catch(() => serve(0)) : serve(flags.port));
  await interruptible(async (signal) => {
    print([`http://127.0.0.1:${(server.address() as AddressInfo).port}/`]);
    inform("Open this address in a browser. Ctrl-C stops the explorer.");
    await once(signal, "abort");
  });
  server.close();
  server.closeAllConnections();
}
