import { nameFault, requestFaults } from "./base/index.js";
import type { CallOptions, Tool, ToolSet } from "./types.js";

const toolsIn = (tools: ToolSet): Tool[] => Object.values(tools).filter((tool) => tool !== undefined);

/** The tools for one request. Throws what the vendor would refuse. */
export function checkedFor(vendor: string | undefined, tools: ToolSet): Tool[] {
  const list = toolsIn(tools);
  const names = list.map(({ name }) => name);
  const faults = [
    ...names.flatMap((name, i) =>
      names.indexOf(name) < i ? `Two tools are called ${JSON.stringify(name)}. Change one with @rename.` : [],
    ),
    ...(vendor === undefined
      ? []
      : [...names.flatMap((name) => nameFault(vendor, name) ?? []), ...requestFaults(vendor, list)]),
  ];
  if (faults.length > 0) throw new Error(faults.join("\n"));
  return list;
}

/** Answers a model's call. `json` is its arguments, as a value or as text. Every error's message can go back to the model. */
export async function callTool(
  tools: ToolSet,
  name: string | undefined,
  json?: unknown,
  options?: CallOptions,
): Promise<unknown> {
  const list = toolsIn(tools);
  const tool = list.find((one) => one.name === name);
  if (tool) return tool.call(json, options);
  throw new Error(
    `There is no tool ${JSON.stringify(name)}. The tools are: ${list.map((one) => one.name).join(", ")}.`,
  );
}
