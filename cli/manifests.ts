import type { KubernetesObject } from "../kube/resources/index.js";
import { UserError } from "../support/index.js";
import { CHECK_FLAG, PROJECT_FLAG, type Command } from "./command.js";
import { inChild } from "./in-child.js";
import { yamlWriter } from "./yaml-output.js";

/** kubectl applies a folder in the order of its files' names. */
const STAGES = [
  /^(?:Namespace|CustomResourceDefinition)$/,
  /^ServiceAccount$|Role/,
  /^(?!.*WebhookConfiguration)/,
  /./,
];

function fileNameOf({ kind = "", metadata: { name, namespace } = {} }: KubernetesObject): string {
  const stage = STAGES.findIndex((kinds) => kinds.test(kind));
  return [stage, kind.toLowerCase(), ...(kind.startsWith("Role") ? [namespace] : []), name].join("-");
}

export const command: Command = {
  operands: "FILE",
  flags: {
    image: { value: "NAME", help: "The container image that runs the operator." },
    namespace: {
      short: "n",
      value: "NAME",
      help: "An existing namespace to run in. The default is a new one, NAME-system.",
    },
    replicas: { value: "NUMBER", help: "The default is 1." },
    out: {
      short: "o",
      value: "PATH",
      help: "A .yaml file, or a folder for one file an object. The default is standard output.",
    },
    project: PROJECT_FLAG,
    check: CHECK_FLAG,
  },
  async run(args) {
    const write = yamlWriter(args);
    const [image, replicas = "1"] = [args.one("image"), args.one("replicas")];
    if (args.positionals.length > 1)
      throw new UserError("schemafor manifests takes one file. Name the one that runs the operator.");
    if (image === undefined)
      throw new UserError("The Deployment needs an image. Name it, as in --image example.com/operator:1.");
    if (!/^\d+$/.test(replicas)) throw new UserError(`--replicas cannot be "${replicas}". Give a whole number.`);
    const objects = await inChild<KubernetesObject[]>({
      script: "manifests-child.js",
      files: args.positionals,
      settings: { image, namespace: args.one("namespace"), replicas: +replicas },
      project: args.one("project"),
      wayOut: "Export the Operator from a file that only declares it.",
    });
    const operatorName = objects.find(({ kind }) => kind === "Deployment")?.metadata?.name;
    return write(objects, fileNameOf, operatorName);
  },
};
