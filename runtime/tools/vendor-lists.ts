import type { SchemaObject } from "../core/index.js";
import { checkedFor } from "./call.js";
import type { ToolSet } from "./types.js";

// A tool is strict where its dialect is the vendor's. Otherwise its schema is only a guide for the model.

interface Named {
  name: string;
  description?: string;
}

interface OpenAiFunction extends Named {
  parameters: SchemaObject;
  strict: boolean;
}

function listFor<Entry>(
  vendor: string,
  tools: ToolSet,
  entryOf: (schema: SchemaObject, strict: boolean) => Entry,
): (Named & Entry)[] {
  return checkedFor(vendor, tools).map(({ name, description, dialect, parameters: { $schema: _, ...schema } }) => ({
    name,
    ...(description !== undefined && { description }),
    ...entryOf(schema, dialect === vendor),
  }));
}

/** The `tools` of OpenAI's Responses API. */
export function openAiTools(tools: ToolSet): (OpenAiFunction & { type: "function" })[] {
  return listFor("openai", tools, (parameters, strict) => ({ type: "function" as const, parameters, strict }));
}

/** The `tools` of OpenAI's Chat Completions API, and of the many that copy it. */
export function openAiChatTools(tools: ToolSet): { type: "function"; function: OpenAiFunction }[] {
  return openAiTools(tools).map(({ type, ...definition }) => ({ type, function: definition }));
}

/** The `tools` of Anthropic's Messages API. */
export function anthropicTools(
  tools: ToolSet,
): (Named & { input_schema: SchemaObject & { type: "object" }; strict?: true })[] {
  return listFor("anthropic", tools, (schema, strict) => ({
    input_schema: { ...schema, type: "object" as const },
    ...(strict && { strict }),
  }));
}

/** The `config.tools` of Gemini's `generateContent`. */
export function geminiTools(
  tools: ToolSet,
): [{ functionDeclarations: (Named & { parametersJsonSchema: SchemaObject })[] }] {
  return [{ functionDeclarations: listFor("gemini", tools, (parametersJsonSchema) => ({ parametersJsonSchema })) }];
}
