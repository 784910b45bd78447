import { createHash } from "node:crypto";
import { memo } from "../../support/index.js";
import { TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { createWorkspace, transformFile, type HostOptions } from "../project/index.js";
import { innerTransformer, type Transformer, type TransformOptions } from "./inner.js";
import { withRootDir } from "./root-dir.js";

interface JestOptions {
  /** The transformer that compiles TypeScript after schemafor. The default is `ts-jest`. */
  readonly transformer?: string;
  readonly schemafor?: HostOptions;
  /** Any other option is that transformer's. */
  readonly [option: string]: unknown;
}

/**
 * A Jest transformer that compiles the calls and hands the text on. The cache key is taken of that text, so a
 * change to any type that a schema depends on is a change of key.
 */
async function createTransformer({
  transformer = "ts-jest",
  schemafor,
  ...options
}: JestOptions = {}): Promise<Transformer> {
  const innerAt = memo(await innerTransformer(transformer, options));
  const workspaceAt = memo((rootDir: string) => {
    const tsconfig = schemafor?.tsconfig ?? options.tsconfig;
    return createWorkspace(
      { ...schemafor, ...(typeof tsconfig === "string" && { tsconfig: withRootDir(tsconfig, rootDir) }) },
      () => false,
    );
  });
  let inner: Transformer | undefined;
  // Jest makes a new file cache for each test file, which is when sources may have changed.
  let lastCache: unknown;

  const compiled = (text: string, path: string, { config, cacheFS }: TransformOptions, warns: boolean): string => {
    const workspace = workspaceAt(config.rootDir);
    if (cacheFS !== lastCache) workspace.refresh();
    lastCache = cacheFS;
    const result = TYPESCRIPT_FILE.test(path) ? transformFile(workspace, path, text) : undefined;
    if (result?.errors.length) throw new Error(result.errors.join("\n"));
    if (warns) for (const warning of result?.warnings ?? []) console.warn(warning);
    return result?.rewritten?.code ?? text;
  };
  const forInner = (settings: TransformOptions) => ({ ...settings, transformerConfig: options });
  return {
    // Jest asks this of a file that it has processed.
    get canInstrument() {
      return inner?.canInstrument;
    },
    process(text, path, settings) {
      inner = innerAt(settings.config.rootDir);
      return inner.process(compiled(text, path, settings, true), path, forInner(settings));
    },
    getCacheKey(text, path, settings) {
      inner = innerAt(settings.config.rootDir);
      const code = compiled(text, path, settings, false);
      return createHash("sha1")
        .update(code)
        .update(String(inner.getCacheKey?.(code, path, forInner(settings)) ?? path))
        .digest("hex");
    },
  };
}

export = { createTransformer };
