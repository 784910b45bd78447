import type { Standard } from "../codec/base/index.js";
import { checkedFor } from "./call.js";
import { standardOf } from "./standard.js";
import type { Tool, ToolSet } from "./types.js";

export interface AiTool<Result = unknown> {
  readonly title?: string;
  readonly description?: string;
  readonly inputSchema: Standard<unknown, unknown>;
  readonly strict?: boolean;
  readonly execute: (input: unknown, options?: { readonly abortSignal?: AbortSignal }) => Promise<Result>;
}

type AiTools<Set> = { [Key in keyof Set]-?: AiTool<NonNullable<Set[Key]> extends Tool<infer Result> ? Result : never> };

/** The `tools` of the AI SDK's `generateText` and `streamText`. */
export function aiTools<Set extends ToolSet>(tools: Set): AiTools<Set> {
  const strictly = (tool: Tool | undefined): boolean => tool?.dialect === "openai" || tool?.dialect === "anthropic";
  const vendor = Object.values(tools).find((tool) => strictly(tool) || tool?.dialect === "gemini")?.dialect;
  const entries = checkedFor(vendor, tools).map((tool): [string, AiTool] => [
    tool.name,
    {
      title: tool.title,
      description: tool.description,
      inputSchema: standardOf(tool.parameters, tool.issuesOf),
      ...(strictly(tool) && { strict: true }),
      execute: (input, options) => tool.call(input, { signal: options?.abortSignal }),
    },
  ]);
  // The SDK looks a model's name up as a key.
  return Object.setPrototypeOf(Object.fromEntries(entries), null) as AiTools<Set>;
}
