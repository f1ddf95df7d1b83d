import { isIPv4 } from "node:net";
import { availableParallelism } from "node:os";
import * as z from "zod";
import { DomainError } from "../domain/errors.ts";

// Every setting, by the environment variable that holds it. A flag of `volgraph serve` overrides its variable.

const count = (fallback: number) => z.coerce.number().int().min(1).default(fallback);
const list = <Item extends z.ZodType<string, string>>(item: Item) =>
  z
    .string()
    .transform((text) => text.split(",").map((part) => part.trim()))
    .pipe(z.array(item))
    .default([]);
const webAddress = z.url({ protocol: /^https?$/ });
const secret = z
  .string()
  .regex(/^[!-~]{16,}$/, "it needs 16 or more ASCII characters, and no space")
  .optional();

/** As Standard Webhooks writes them. */
const webhookSecret = z
  .string()
  .regex(/^whsec_[A-Za-z0-9+/]{32,86}={0,2}$/, "it is whsec_ and then 24 to 64 random bytes in base64");

const variables = z.object({
  VOLGRAPH_HOST: z.string().default("127.0.0.1"),
  VOLGRAPH_PORT: z.coerce.number().int().min(0).max(65_535).default(4000),
  VOLGRAPH_DATA_DIR: z.string().default(".volgraph"),
  VOLGRAPH_MIN_FREE_BYTES: z.coerce.number().int().min(0).optional(),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "it must start with postgres://")
    .optional(),
  FUNCTIONS_URL: list(webAddress),
  FUNCTIONS_OVERFLOW_URL: list(webAddress),
  VOLGRAPH_FUNCTION_CPU_MS: z.coerce.number().int().min(1).optional(),
  VOLGRAPH_FUNCTION_BYTES: z.coerce.number().int().min(10_000).optional(),
  VOLGRAPH_ADMIN_KEY: secret,
  VOLGRAPH_CORS_ORIGINS: list(webAddress),
  VOLGRAPH_ALLOWED_HOSTS: list(z.string().toLowerCase()),
  VOLGRAPH_DRAIN_SECONDS: z.coerce.number().min(0).max(86_400).default(8),
  VOLGRAPH_LOG_LEVEL: z.enum(["debug", "info", "warn", "error", "silent"]).default("warn"),
  VOLGRAPH_WORKERS: count(Math.min(availableParallelism(), 8)),
  VOLGRAPH_FUNCTIONS_SECRET: secret,
  VOLGRAPH_RUNNER_SECRET: secret,
  VOLGRAPH_YAHOO_URL: webAddress.optional(),
  VOLGRAPH_FRED_URL: webAddress.optional(),
  VOLGRAPH_FRED_API_KEY: z.string().optional(),
  VOLGRAPH_PROVIDERS: list(z.enum(["yahoo", "fred", "none"])).default(["yahoo", "fred"]),
  VOLGRAPH_FRED_REQUESTS_PER_MINUTE: count(120),
  VOLGRAPH_PROVIDER_TIMEOUT_MS: count(20_000),
  VOLGRAPH_WEBHOOK_URL: webAddress.optional(),
  VOLGRAPH_WEBHOOK_SECRET: list(webhookSecret),
  VOLGRAPH_MAX_UPLOAD_BYTES: count(64 * 2 ** 20),
  VOLGRAPH_MAX_DAYS: count(100_000),
  VOLGRAPH_MAX_SYMBOLS: count(500),
  VOLGRAPH_MAX_PANEL_SERIES: count(10_000),
  VOLGRAPH_MAX_POSITIONS: count(2_000),
  VOLGRAPH_MAX_LIMITS: count(1_000),
  VOLGRAPH_MAX_MODELS: count(50),
  VOLGRAPH_MAX_HORIZON: count(1_260),
  VOLGRAPH_MAX_PATHS: count(100_000),
  VOLGRAPH_MAX_PAGE_SIZE: count(100),
  VOLGRAPH_MAX_QUEUED_JOBS: count(1_000),
  VOLGRAPH_MAX_DEPTH: count(12),
  VOLGRAPH_MAX_ALIASES: count(400),
  VOLGRAPH_MAX_COST: count(50_000),
  VOLGRAPH_MAX_REQUESTS_PER_MINUTE: count(6_000),
});

const asFolder = (url: string) => url.replace(/\/?$/, "/");

export type Environment = Readonly<Record<string, string | undefined>>;

export function readConfig(environment: Environment) {
  const parsed = variables.safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (!parsed.success) {
    // The values stay out of the message, since some are secrets.
    const faults = parsed.error.issues.map(({ path, message }) => `${String(path[0])} (${message})`);
    throw new DomainError("BAD_CONFIG", `Bad setting: ${faults.join("; ")}.`);
  }
  const env = parsed.data;
  const { VOLGRAPH_WEBHOOK_URL: webhookUrl, VOLGRAPH_WEBHOOK_SECRET: secrets } = env;
  if (!webhookUrl !== (secrets.length === 0)) {
    throw new DomainError("BAD_CONFIG", "Set both VOLGRAPH_WEBHOOK_URL and VOLGRAPH_WEBHOOK_SECRET, or neither.");
  }
  return {
    host: env.VOLGRAPH_HOST,
    port: env.VOLGRAPH_PORT,
    dataDir: env.VOLGRAPH_DATA_DIR,
    minFreeBytes: env.VOLGRAPH_MIN_FREE_BYTES,
    databaseUrl: env.DATABASE_URL,
    functionsUrls: env.FUNCTIONS_URL.map(asFolder),
    overflowUrls: env.FUNCTIONS_OVERFLOW_URL.map(asFolder),
    functionBudget: { cpuMs: env.VOLGRAPH_FUNCTION_CPU_MS, bytes: env.VOLGRAPH_FUNCTION_BYTES },
    adminKey: env.VOLGRAPH_ADMIN_KEY,
    corsOrigins: env.VOLGRAPH_CORS_ORIGINS.map((url) => new URL(url).origin),
    allowedHosts: env.VOLGRAPH_ALLOWED_HOSTS,
    drainSeconds: env.VOLGRAPH_DRAIN_SECONDS,
    logLevel: env.VOLGRAPH_LOG_LEVEL,
    /** How many function calls of bulk work run at once. */
    workers: env.VOLGRAPH_WORKERS,
    functionsSecret: env.VOLGRAPH_FUNCTIONS_SECRET,
    runnerSecret: env.VOLGRAPH_RUNNER_SECRET,
    providers: {
      enabled: env.VOLGRAPH_PROVIDERS,
      yahooUrl: env.VOLGRAPH_YAHOO_URL,
      fredUrl: env.VOLGRAPH_FRED_URL,
      fredApiKey: env.VOLGRAPH_FRED_API_KEY,
      fredPerMinute: env.VOLGRAPH_FRED_REQUESTS_PER_MINUTE,
      timeoutMs: env.VOLGRAPH_PROVIDER_TIMEOUT_MS,
    },
    webhook: webhookUrl ? { url: webhookUrl, secrets } : null,
    limits: {
      uploadBytes: env.VOLGRAPH_MAX_UPLOAD_BYTES,
      days: env.VOLGRAPH_MAX_DAYS,
      symbols: env.VOLGRAPH_MAX_SYMBOLS,
      panelSeries: env.VOLGRAPH_MAX_PANEL_SERIES,
      positions: env.VOLGRAPH_MAX_POSITIONS,
      riskLimits: env.VOLGRAPH_MAX_LIMITS,
      models: env.VOLGRAPH_MAX_MODELS,
      horizon: env.VOLGRAPH_MAX_HORIZON,
      paths: env.VOLGRAPH_MAX_PATHS,
      pageSize: env.VOLGRAPH_MAX_PAGE_SIZE,
      queuedJobs: env.VOLGRAPH_MAX_QUEUED_JOBS,
      depth: env.VOLGRAPH_MAX_DEPTH,
      aliases: env.VOLGRAPH_MAX_ALIASES,
      cost: env.VOLGRAPH_MAX_COST,
      requestsPerMinute: env.VOLGRAPH_MAX_REQUESTS_PER_MINUTE,
    },
  };
}

export type Config = Readonly<ReturnType<typeof readConfig>>;

export function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || (isIPv4(host) && host.startsWith("127."));
}
