// A connection to Redis. No message made here holds the password, and no error of the client's is passed on whole.
import { createRequire } from "node:module";
import type * as BullMq from "bullmq";
import type { Redis, RedisOptions } from "ioredis";
import { whenAborted } from "../../core/abort-listener.js";
import { AbortError, InputError, ScatterwaveError } from "../../core/errors.js";
import type { Notify } from "../folder.js";

/** In milliseconds. */
const FIRST_CONTACT = 5000;
/** A server that is silent this long while it owes an answer is taken for gone. */
const SILENCE = 20_000;

export interface Link {
  bullmq: typeof BullMq;
  redis: Redis;
  /** The host and the port. */
  address: string;
  /** A client's error in words that are safe to show. */
  explain(error: unknown): string;
  /** The milliseconds since the connection was lost; 0 while it stands. */
  outage(): number;
  close(): void;
}

function parseUrl(text: string): { options: RedisOptions; address: string } {
  try {
    const url = new URL(text);
    const isPlain =
      /^rediss?:$/.test(url.protocol) &&
      url.hostname !== "" &&
      /^\/?\d*$/.test(url.pathname) &&
      !url.search &&
      !url.hash;
    if (isPlain) {
      const port = Number(url.port || 6379);
      const host = url.hostname.replace(/^\[|\]$/g, "");
      const options = {
        host,
        port,
        db: Number(url.pathname.slice(1)),
        username: decodeURIComponent(url.username) || undefined,
        password: decodeURIComponent(url.password) || process.env.SCATTERWAVE_REDIS_PASSWORD || undefined,
        ...(url.protocol === "rediss:" && { tls: {} }),
      };
      return { options, address: `${url.hostname}:${port}` };
    }
  } catch {
    // Its message would repeat the URL.
  }
  throw new InputError(
    "redis",
    "expected a URL of the form redis://HOST:PORT/DB or rediss://..., with any password percent-encoded",
  );
}

function loadPeers(): [typeof BullMq, typeof Redis] {
  // Both are CommonJS, which import() takes half as long again to load.
  const load = createRequire(import.meta.url);
  try {
    return [load("bullmq"), load("ioredis").Redis];
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw cause;
    throw new ScatterwaveError(
      "QUEUE_UNAVAILABLE",
      'a queue needs two more packages; run "npm install bullmq ioredis"',
    );
  }
}

/** Once connected, it reconnects for ever, and commands wait meanwhile. */
export async function connect(url: string, notify: Notify, signal?: AbortSignal): Promise<Link> {
  const { options: own, address } = parseUrl(url);
  const [bullmq, Client] = loadPeers();
  if (signal?.aborted) throw new AbortError(signal.reason);
  const explain = (error: unknown): string => {
    const { message, code } = (error ?? {}) as NodeJS.ErrnoException;
    const text = message || code || String(error);
    return (own.password ? text.replaceAll(own.password, "***") : text).split("\n", 1)[0].slice(0, 200);
  };
  const options = {
    ...own,
    connectTimeout: FIRST_CONTACT,
    socketTimeout: SILENCE,
    keepAlive: 10_000,
    disconnectTimeout: 200,
    maxRetriesPerRequest: null,
    retryStrategy: (attempt: number) => Math.min(100 * attempt, 1000),
  };
  const redis = new Client(options);
  let lost: number | undefined;
  redis.on("error", () => {});

  await new Promise<void>((resolve, reject) => {
    const end = (error?: Error): void => {
      clearTimeout(timer);
      release?.();
      redis.off("error", refuse);
      if (error) {
        redis.disconnect();
        reject(error);
      } else resolve();
    };
    const refuse = (error: unknown): void =>
      end(
        new InputError(
          "redis",
          `cannot use Redis at ${address} (${explain(error)}); check the URL, and that it is running`,
        ),
      );
    const timer = setTimeout(() => refuse(`no answer in ${FIRST_CONTACT / 1000} s`), FIRST_CONTACT);
    const release = signal && whenAborted(signal, () => end(new AbortError(signal.reason)));
    redis.on("error", refuse);
    redis.ping().then(() => end(), refuse);
  });

  const onClose = (): void => {
    if (lost === undefined) notify(`lost Redis at ${address}; trying again`);
    lost ??= performance.now();
  };
  redis.on("close", onClose).on("ready", () => {
    if (lost !== undefined) notify(`Redis at ${address} is back`);
    lost = undefined;
  });
  return {
    bullmq,
    redis,
    address,
    explain,
    outage: () => (lost === undefined ? 0 : performance.now() - lost),
    close: () => redis.off("close", onClose).disconnect(),
  };
}

/** Waits a second at most, and ignores a failure: for tidying up on a server that may be gone. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([
    work.catch(() => {}),
    new Promise((resolve) => {
      timer = setTimeout(resolve, 1000);
    }),
  ]);
  clearTimeout(timer);
}
