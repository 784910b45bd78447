// The entry point `schemafor/next`.

import type { HostOptions } from "../transformer/project/index.js";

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
  const use = { loader: "schemafor/loader", options };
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

/** Rules run from first to last, and the loaders of one rule from last to first. */
function withLoader(rule: unknown, use: object): unknown {
  const own = { loaders: [use] };
  if (rule === undefined) return own;
  const isListOfLoaders = Array.isArray(rule) && rule.every((one) => typeof one === "string" || "loader" in one);
  return isListOfLoaders ? [...rule, use] : [own, rule].flat();
}
