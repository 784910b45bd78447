import { getOwn, type SchemaObject } from "../../core/index.js";
import { ANTHROPIC_BUDGETS, anthropicCosts } from "../../dialects/models/index.js";
import { resolveLocalRef, visitDocument } from "../../values/index.js";

interface Rules {
  readonly label: string;
  readonly names: RegExp;
  readonly namesInWords: string;
  readonly maxTools: number;
}

const MCP: Rules = {
  label: "MCP",
  names: /^[\w.-]{1,128}$/,
  namesInWords: 'up to 128 ASCII letters, digits, "_", "-" and "."',
  maxTools: Infinity,
};

const VENDORS: Readonly<Record<string, Rules>> = {
  openai: {
    label: "OpenAI",
    names: /^[\w-]{1,64}$/,
    namesInWords: 'up to 64 ASCII letters, digits, "_" and "-"',
    maxTools: 128,
  },
  anthropic: {
    label: "Anthropic",
    names: /^[\w-]{1,128}$/,
    namesInWords: 'up to 128 ASCII letters, digits, "_" and "-"',
    maxTools: Infinity,
  },
  gemini: {
    label: "Gemini",
    names: /^[A-Za-z_][\w.:-]{0,127}$/,
    namesInWords: 'up to 128 ASCII letters, digits, "_", "-", "." and ":", and begin with a letter or "_"',
    maxTools: 512,
  },
};

const MAX_STRICT_FOR_ANTHROPIC = 20;

/** Any vendor that is not known is held to MCP's rule. */
export function nameFault(vendor: string, name: string): string | undefined {
  const { label, names, namesInWords } = getOwn(VENDORS, vendor) ?? MCP;
  return names.test(name)
    ? undefined
    : `${label} refuses ${JSON.stringify(name)} as the name of a tool. Use @rename with ${namesInWords}.`;
}

/** The limits that a vendor counts over all the tools of one request, as far as these exceed them. */
export function requestFaults(
  vendor: string,
  tools: readonly { readonly dialect: string; readonly parameters: SchemaObject }[],
): string[] {
  const { label, maxTools } = getOwn(VENDORS, vendor) ?? MCP;
  const counts: [count: number, limit: number, things: string][] = [[tools.length, maxTools, "tools"]];
  if (vendor === "anthropic") {
    const strict = tools.filter(({ dialect }) => dialect === vendor);
    const costs = strict.flatMap(({ parameters }) => costsIn(parameters));
    counts.push([strict.length, MAX_STRICT_FOR_ANTHROPIC, "strict tools"]);
    for (const { cost, limit, things } of ANTHROPIC_BUDGETS)
      counts.push([costs.filter((one) => one === cost).length, limit, things]);
  }
  return counts.flatMap(([count, limit, things]) =>
    count > limit
      ? `There are ${count} ${things}, and ${label} allows ${limit} in one request. Pick fewer with \`only\`${things === "tools" ? "" : ", or leave out the dialect for some, which are then not strict"}.`
      : [],
  );
}

function costsIn(root: SchemaObject): string[] {
  const costs: string[] = [];
  const targetOf = (property: SchemaObject): SchemaObject =>
    (property.$ref === undefined ? property : resolveLocalRef(root, property.$ref)?.schema) as SchemaObject;
  visitDocument(
    root,
    (schema) => void costs.push(...(typeof schema === "object" ? anthropicCosts(schema, targetOf) : [])),
  );
  return costs;
}
