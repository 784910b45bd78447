// The entry point `schemafor/next`.

import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { readLoosely } from "../../support/files/index.js";
import type { HostOptions } from "../project/index.js";

interface NextConfig {
  readonly turbopack?: { readonly rules?: Readonly<Record<string, unknown>> };
  readonly webpack?: ((config: WebpackConfig, context: unknown) => WebpackConfig) | null;
}

interface WebpackConfig {
  readonly module: { readonly rules: unknown[] };
}

/** Adds schemafor to a Next.js config, or to a function or promise that gives one, for Turbopack and for webpack. */
export function withSchemafor<Config extends object>(config: Config = {} as Config, options: HostOptions = {}): Config {
  if (typeof config === "function")
    return (async (...args: unknown[]) =>
      withSchemafor(await (config as (...all: unknown[]) => object)(...args), options)) as Config;
  if (config instanceof Promise) return config.then((awaited: object) => withSchemafor(awaited, options)) as Config;

  const { turbopack, webpack } = config as NextConfig;
  const use = { loader: "schemafor/loader", options: { ...options, cacheKey: ambientFilesKey(options) } };
  const rules = { ...turbopack?.rules };
  for (const glob of ["*.ts", "*.tsx", "*.mts"]) rules[glob] = withLoader(rules[glob], use);
  return {
    ...config,
    turbopack: { ...turbopack, rules },
    webpack(own: WebpackConfig, context: unknown) {
      own.module.rules.push({ test: /\.m?tsx?$/, enforce: "pre", exclude: /node_modules/, use });
      return webpack ? webpack(own, context) : own;
    },
  };
}

/** A new file may add to a type though nothing imports it. The caches on disk notice that only in the loader's options. */
function ambientFilesKey({ tsconfig }: HostOptions): string {
  const { globSync } = require("tinyglobby") as typeof import("tinyglobby");
  const cwd = tsconfig?.endsWith(".json") ? dirname(tsconfig) : tsconfig;
  const ambient = globSync("**/*.{ts,tsx,mts}", {
    cwd,
    absolute: true,
    ignore: ["**/node_modules", "**/next-env.d.ts"],
  }).filter((file) => {
    const text = readLoosely(file) ?? "";
    return /\bdeclare\s+(?:global|module)\b/.test(text) || !/^(?:import|export)\b/m.test(text);
  });
  return createHash("sha1").update(ambient.sort().join()).digest("hex");
}

/** Rules run from first to last, and the loaders of one rule from last to first. */
function withLoader(rule: unknown, use: object): unknown {
  const own = { loaders: [use] };
  if (rule === undefined) return own;
  const isListOfLoaders = Array.isArray(rule) && rule.every((one) => typeof one === "string" || "loader" in one);
  return isListOfLoaders ? [...rule, use] : [own, rule].flat();
}
