import { join } from "node:path";
import { isFile, normalize, printYaml } from "../support/files/index.js";
import { UserError } from "../support/index.js";
import type { Arguments } from "./command.js";
import { checkOutputFlags, deliver } from "./output.js";

/** `nameOf` gives the name of an object's own file, where `--out` is a folder. */
type Writer = <Item extends object>(objects: readonly Item[], nameOf: (object: Item) => string) => boolean;

/** Checks `--out` and `--check`, and gives a function that writes Kubernetes objects as they ask. */
export function yamlWriter(args: Arguments): Writer {
  checkOutputFlags(args);
  const out = args.one("out");
  const isOneFile = out === undefined || /\.ya?ml$/i.test(out);
  if (!isOneFile && isFile(out))
    throw new UserError(`--out ${out} is no .yaml file and no folder. Choose another path.`);
  return (objects, nameOf) => {
    const all = objects.map(printYaml).join("---\n");
    if (out === undefined) return (process.stdout.write(all), true);
    const files = isOneFile
      ? [[out, all] as const]
      : objects.map((object) => [join(out, `${nameOf(object)}.yaml`), printYaml(object)] as const);
    return deliver(new Map(files.map(([file, text]) => [normalize(file), text])), args.has("check"));
  };
}
