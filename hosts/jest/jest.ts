import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import { TYPESCRIPT_FILE } from "../../transformer/candidates/index.js";
import { createWorkspace, transformFile, type HostOptions } from "../project/index.js";

interface JestOptions {
  /** The transformer that compiles TypeScript after schemafor. The default is `ts-jest`. */
  readonly transformer?: string;
  readonly schemafor?: HostOptions;
  /** Any other option is that transformer's. */
  readonly [option: string]: unknown;
}

interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly cacheFS?: Map<string, string>;
}

type Step = (text: string, path: string, options: TransformOptions) => unknown;

interface Transformer {
  readonly canInstrument?: boolean;
  readonly process: Step;
  readonly getCacheKey?: Step;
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
  const workspace = createWorkspace(
    {
      ...(typeof options.tsconfig === "string" && { tsconfig: options.tsconfig.replace("<rootDir>", ".") }),
      ...schemafor,
    },
    () => false,
  );
  const loaded = createRequire(join(process.cwd(), "package.json"))(transformer);
  const factory = (loaded.default ?? loaded) as {
    createTransformer(options: object): Transformer | Promise<Transformer>;
  };
  const inner = await factory.createTransformer(options);
  // Jest makes a new file cache for each test file, which is when sources may have changed.
  let lastCache: unknown;

  const compiled = (text: string, path: string, { cacheFS }: TransformOptions, warns: boolean): string => {
    if (cacheFS !== lastCache) workspace.refresh();
    lastCache = cacheFS;
    const result = TYPESCRIPT_FILE.test(path) ? transformFile(workspace, path, text) : undefined;
    if (result?.errors.length) throw new Error(result.errors.join("\n"));
    if (warns) for (const warning of result?.warnings ?? []) console.warn(warning);
    return result?.rewritten?.code ?? text;
  };
  const forInner = (settings: TransformOptions) => ({ ...settings, transformerConfig: options });
  return {
    canInstrument: inner.canInstrument,
    process: (text, path, settings) => inner.process(compiled(text, path, settings, true), path, forInner(settings)),
    getCacheKey(text, path, settings) {
      const code = compiled(text, path, settings, false);
      return createHash("sha1")
        .update(code)
        .update(String(inner.getCacheKey?.(code, path, forInner(settings)) ?? path))
        .digest("hex");
    },
  };
}

export = { createTransformer };
