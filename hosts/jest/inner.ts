import { createRequire } from "node:module";
import { join } from "node:path";
import { withoutStack } from "../../support/index.js";
import { withRootDir } from "./root-dir.js";

export interface TransformOptions {
  readonly config: { readonly rootDir: string };
  readonly cacheFS?: Map<string, string>;
}

type Step = (text: string, path: string, options: TransformOptions) => unknown;

export interface Transformer {
  readonly canInstrument?: boolean;
  readonly process: Step;
  readonly getCacheKey?: Step;
}

type Exported = Transformer & { createTransformer?(options: object): Transformer | Promise<Transformer> };

/**
 * The transformer that runs after ours, by Jest's `rootDir`. Jest tells that only with the first file, when it no longer
 * waits for a promise. So one that can be found from the current folder is made at once.
 */
export async function innerTransformer(name: string, options: object): Promise<(rootDir: string) => Transformer> {
  const create = (file: string): Transformer | Promise<Transformer> => {
    const loaded = require(file) as Exported & { default?: Exported };
    const exported = loaded.default ?? loaded;
    return exported.createTransformer?.(options) ?? exported;
  };
  const near = find(name, process.cwd());
  if (near) {
    const inner = await create(near);
    return () => inner;
  }
  return (rootDir) => {
    const file = find(withRootDir(name, rootDir), rootDir);
    if (!file) throw withoutStack(`schemafor/jest cannot find ${name}. Install it, or name another as "transformer".`);
    const inner = create(file);
    if (!("then" in inner)) return inner;
    throw withoutStack(`schemafor/jest cannot wait for ${name} to start. Give "transformer" as an absolute path.`);
  };
}

function find(name: string, folder: string): string | undefined {
  try {
    return createRequire(join(folder, "package.json")).resolve(name);
  } catch {
    return undefined;
  }
}
