// The connection that the queue's two ends share. BullMQ would wait for Redis for ever; the command gives up.
import { setTimeout as sleep } from "node:timers/promises";
import { HestonError } from "@heston/core";
import { Redis } from "ioredis";
import { UsageError } from "../io/failure";

export const QUEUE_NAME = "heston";

/** The seconds without an answer after which Redis counts as gone. */
const PATIENCE = 8;
const RETRY_MS = 250;
const CLOSE_MS = 2000;

export interface Connection {
  client: Redis;
  /** The address without its credentials, for messages. */
  address: string;
  /** Rejects once Redis has stopped answering. */
  lost: Promise<never>;
  /** Gives `tidy` a moment to finish, which it may never do if Redis is gone, and then disconnects. */
  close(tidy: () => Promise<unknown>): Promise<void>;
}

/** Connects to the address that `--queue` gives, or fails at once. */
export async function connect(flag: string | true): Promise<Connection> {
  const url = parseAddress(flag === true ? process.env.HESTON_QUEUE : flag);
  const address = `${url.protocol}//${url.host}${url.pathname}`;
  let retrying = false;
  let cause: Error | undefined;
  const client = new Redis(url.href, {
    lazyConnect: true,
    disconnectTimeout: RETRY_MS,
    // BullMQ's blocking connections, which are copies of this one, refuse any other value.
    maxRetriesPerRequest: null,
    retryStrategy: () => (retrying ? RETRY_MS : null),
  });
  client.on("error", (error: Error) => {
    cause ??= error;
  });
  // BullMQ stops listening to its copies as it closes them, and ioredis prints the stack of an error that nobody hears.
  const duplicate = client.duplicate.bind(client);
  client.duplicate = (override) => duplicate(override).on("error", () => {});
  try {
    const silence = sleep(1000 * PATIENCE, undefined, { ref: false }).then(() =>
      Promise.reject(new Error("no answer")),
    );
    await Promise.race([client.connect().then(() => client.ping()), silence]);
    if (cause) throw cause;
  } catch (error) {
    client.disconnect();
    throw new HestonError("worker-failed", `Cannot use Redis at ${address}: ${explain(cause ?? (error as Error))}.`);
  }
  retrying = true;

  // Silence is counted in ticks, not by the clock, so that a busy spell of this thread is not taken for it.
  let watch: NodeJS.Timeout;
  let silentTicks = 0;
  const lost = new Promise<never>((_, reject) => {
    watch = setInterval(() => {
      client.ping().then(
        () => (silentTicks = 0),
        () => {},
      );
      if (++silentTicks <= PATIENCE) return;
      reject(
        new HestonError(
          "worker-failed",
          `Redis at ${address} has not answered for ${PATIENCE} seconds; run this again once it is back.`,
        ),
      );
    }, 1000);
  });
  lost.catch(() => {});
  return {
    client,
    address,
    lost,
    async close(tidy) {
      clearInterval(watch);
      retrying = false;
      await Promise.race([tidy().catch(() => {}), sleep(CLOSE_MS, undefined, { ref: silentTicks > 0 })]);
      client.disconnect();
    },
  };
}

/** The address is never repeated in the error, because a malformed one may hold a password anywhere. */
function parseAddress(text: string | undefined): URL {
  const url = text !== undefined && URL.canParse(text) ? new URL(text) : undefined;
  if (
    url &&
    /^rediss?:$/.test(url.protocol) &&
    url.hostname &&
    /^(\/\d*)?$/.test(url.pathname) &&
    !url.hash &&
    !url.search.includes("@")
  )
    return url;
  throw new UsageError(
    "--queue needs an address such as redis://host:6379, as its value or in $HESTON_QUEUE; percent-encode any symbols in a password.",
  );
}

function explain(error: NodeJS.ErrnoException): string {
  if (/NOAUTH|WRONGPASS|AUTH/.test(error.message)) return "it needs a password, or refused the one given";
  if (error.code === "ECONNREFUSED") return "nothing is listening there; start redis-server, or check the address";
  return error.code === "ENOTFOUND" ? "there is no such host" : (error.code ?? error.message).replace(/\.$/, "");
}
