import { showPath } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import type { Compiler, Config } from "../../transformer/compiler/index.js";
import { readTsconfig, tsconfigAt, type Tsconfig } from "../project/index.js";

/** One tsconfig of a build. */
export interface Unit {
  readonly file: string;
  readonly tsconfig: Tsconfig;
  readonly config: Config;
  /** The compiler options that the command line gives it. */
  readonly overrides: object;
  /** All that it references, directly or not. */
  readonly references: ReadonlySet<Unit>;
}

export interface Request {
  readonly roots: readonly string[];
  /** The compiler options of the command line: for the projects that it names, and for those that they reference. */
  readonly overrides: { readonly ofRoots: object; readonly ofReferences: object };
}

/** The projects to build, each after those that it references. */
export function planBuild(compiler: Compiler, { roots, overrides: all }: Request): Unit[] {
  const planned = new Map<string, Unit>();
  function visit(file: string, way: readonly string[]): Unit {
    if (way.includes(file))
      throw new UserError(`${showPath(file)} references itself through other projects. Break the cycle.`);
    const known = planned.get(file);
    if (known) return known;
    const overrides = roots.includes(file) ? all.ofRoots : all.ofReferences;
    const tsconfig = readTsconfig(file);
    const config = compiler.readConfig(file, overrides);
    const direct = config.references.map((reference) => visit(tsconfigAt(reference), [...way, file]));
    const references = new Set(direct.flatMap((one) => [one, ...one.references]));
    const unit = { file, tsconfig, config, overrides, references };
    planned.set(file, unit);
    return unit;
  }
  for (const root of roots) visit(root, []);
  return [...planned.values()];
}

/** A tsconfig that only lists others has nothing of its own to build. */
export function hasSources({ config }: Unit): boolean {
  return config.fileNames.length + config.errors.length > 0;
}
