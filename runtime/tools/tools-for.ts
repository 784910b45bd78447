import { CodecError, type Decoder } from "../codec/base/index.js";
import { link, type CodecOptions } from "../codec/index.js";
import { getOwn, notTransformed } from "../core/index.js";
import { TOOLS_FORMAT, type Argument, type Described, type ToolDialect } from "./base/index.js";
import { publicForm } from "./public-form.js";
import type { Tool, ToolOptions, Tools } from "./types.js";

type Entry = readonly [described: Described, decoder: object, encoder?: object];

interface Compiled {
  readonly version: number;
  readonly tools: readonly Entry[];
}

/**
 * One tool for each public function of an instance, an object or a module. The build supplies the last argument.
 * @schemafor toolsFor
 */
export function toolsFor<Source extends object, Only extends keyof Source = keyof Source>(
  source: Source,
  options?: ToolOptions<Only>,
  compiled?: never,
): Tools<Source, Only> {
  if (!compiled) throw notTransformed("toolsFor", "toolsFor()", "by that name");
  const { version, tools: entries } = compiled as Compiled;
  if (version > TOOLS_FORMAT) throw new Error("These tools were compiled by a later schemafor. Upgrade the package.");
  // With no prototype, no name that a model makes up can lead to a function.
  const tools = Object.create(null) as Record<string, Tool>;
  const present = entries.filter(([{ key, isOptional }]) => {
    if (typeof source[key as never] === "function") return true;
    if (isOptional) return false;
    throw new TypeError(`The object has no function ${key}, though its type has. Call toolsFor once it is set.`);
  });
  for (const entry of present) tools[entry[0].name] = createTool(source, entry, options);
  // The type knows a renamed function only by its key.
  for (const [{ key, name }] of present) if (!(key in tools)) Object.defineProperty(tools, key, { value: tools[name] });
  return tools as Tools<Source, Only>;
}

function createTool(source: object, [described, decoder, encoder]: Entry, options: CodecOptions | undefined): Tool {
  const { key, list, outline, isOptional: _, ...shown } = described;
  const { parse } = link("toolsFor", options, decoder) as Decoder<Record<string, unknown>>;
  const encode = encoder && (link("toolsFor", options, encoder) as (value: unknown) => unknown);
  // APIs differ in what they send for a tool with no arguments.
  const decode = (json: unknown): Record<string, unknown> =>
    parse(json === undefined || json === null || json === "" ? {} : json);

  return {
    ...shown,
    dialect: shown.dialect as ToolDialect,
    issuesOf(json) {
      try {
        return (decode(json), []);
      } catch (thrown) {
        if (thrown instanceof CodecError) return thrown.issues;
        throw thrown;
      }
    },
    async call(json, { signal } = {}) {
      const input = decode(json);
      signal?.throwIfAborted();
      const args = list.flatMap((argument) => valuesOf(argument, input, signal));
      const result: unknown = await Reflect.apply(source[key as never], source, args);
      try {
        const value = outline ? publicForm(outline, result, options?.conversions) : result;
        // A part whose type is `unknown` is not JSON yet.
        return encode && (JSON.parse(JSON.stringify(encode(value ?? null))) as unknown);
      } catch (cause) {
        // As a CodecError, it would tell the model to correct a call that was right.
        throw new Error(
          `The tool ${shown.name} ran, but its result does not fit its type:\n${(cause as Error).message}`,
          { cause },
        );
      }
    },
  };
}

function valuesOf(argument: Argument, input: Record<string, unknown>, signal: AbortSignal | undefined): unknown[] {
  switch (argument.kind) {
    case "whole":
      // That lets an initialiser apply.
      return [argument.isOptional && Object.keys(input).length === 0 ? undefined : input];
    case "value":
      return [getOwn(input, argument.name)];
    case "rest":
      return (getOwn(input, argument.name) as unknown[] | undefined) ?? [];
    case "signal":
      return [signal ?? (argument.isOptional ? undefined : new AbortController().signal)];
    case "omitted":
      return [undefined];
  }
}
