import type { Options, SchemaObject } from "../../runtime/core/index.js";
import {
  nameFault,
  requestFaults,
  TOOL_DIALECTS,
  TOOLS_FORMAT,
  type Described,
} from "../../runtime/tools/base/index.js";
import type { Request } from "../calls/index.js";
import { compileCodec, compileEncoder, type CodecProgram } from "../codec/index.js";
import { printLiteral } from "../emit/index.js";
import type { Source } from "../lower/index.js";
import { error, isError, reachableModels, Refusal, warning, type Model, type Problem } from "../model/index.js";
import { readFunction, type FunctionHead, type FunctionMember, type Reader } from "../read/index.js";
import type { Outcome } from "../schema/index.js";
import { choose } from "./choose.js";
import { inputOf } from "./input.js";
import { outlineOf } from "./outline.js";

/** Generated code with codecs in it, which are linked with the others of their file. */
export interface WithCodecs {
  readonly programs: readonly CodecProgram[];
  print(expressions: readonly string[]): string;
}

interface CompiledTool {
  readonly described: Described;
  /** Its decoder, and its encoder if it returns something. */
  readonly programs: readonly CodecProgram[];
}

/** What the project's defaults say of other schemas' layout and inputs does not concern a model. */
function optionsOfTools(options: Options, own: Options): Options {
  const dialect =
    own.dialect ?? (/^(?:openai|anthropic|gemini)$/.test(options.dialect ?? "") ? options.dialect : undefined);
  const layout = { topRef: undefined, definitionsPath: undefined, contract: undefined };
  return { ...options, ...layout, dialect, coerce: own.coerce, unknownKeys: own.unknownKeys ?? "strip" };
}

/** Takes each function of an object through the stages of a decoder and an encoder. */
export function compileTools(
  reader: Reader,
  source: Source,
  request: Request,
  given: Options,
  own: Options,
): Outcome<WithCodecs | undefined> {
  const options = optionsOfTools(given, own);
  const { dialect = "draft-2020-12" } = options;
  if (!TOOL_DIALECTS.includes(dialect as never))
    throw new Refusal(
      error("bad-option", `Tools have no dialect "${dialect}". Use one of ${TOOL_DIALECTS.join(", ")}.`),
    );
  const problems: Problem[] = [];
  const usedOverrides: string[] = [];
  const chosen = choose(reader, request);
  const owner = request.form(reader.checker);

  function compile(member: FunctionMember, head: FunctionHead, found: Problem[]): CompiledTool | undefined {
    const { name, title, description, hints } = head;
    const fault =
      chosen.find(([, other]) => other.name === name)![1] === head
        ? nameFault(dialect, name)
        : `Another tool is already called "${name}". Change one of them with @rename.`;
    if (fault) found.push(error("not-a-tool", fault));
    if (!description)
      found.push(
        warning(
          "undescribed-tool",
          "A model chooses a tool by its description, and this has none. Give the function a doc comment, or tag it @ignore.",
        ),
      );
    const { parameters, result, problems: refusals } = readFunction(reader, member, owner);
    found.push(...head.problems, ...refusals);
    if (refusals.some(isError)) return undefined;

    const label = member.symbol.name;
    const { model, list } = inputOf(source, parameters, { ...options, dialect: undefined }, label);
    const input = compileCodec(source, { model, label }, options, { ...request.ownCode, onlyReads: true });
    // A vendor's subset is for what a model writes, and a result is only read.
    const plain = { ...options, dialect: dialect.startsWith("draft") ? dialect : undefined };
    const output = result && compileEncoder(source, { model: result, label: `${label}()` }, plain);
    if (result && writesOwnKeys(source, result)) found.push(warning("widened", WRITES_OWN_KEYS));
    for (const outcome of output ? [input, output] : [input]) {
      found.push(...outcome.problems.map(withWayOut));
      usedOverrides.push(...outcome.usedOverrides);
    }
    if (found.some(isError)) return undefined;
    const isOptional = Boolean(member.symbol.flags & reader.checker.flags.symbol.Optional) || undefined;
    // Vendors' SDKs expect the key, even where it lists nothing.
    const schema: SchemaObject = input.schema.additionalProperties
      ? input.schema
      : { ...input.schema, properties: input.schema.properties ?? {} };
    return {
      described: {
        key: label,
        name,
        title,
        description,
        hints,
        dialect,
        isOptional,
        list,
        parameters: schema,
        output: output?.schema,
        outline: result && outlineOf(source, result, plain),
      },
      programs: output ? [input.value!, output.value!] : [input.value!],
    };
  }

  const idle: Problem[][] = [];
  const tools = chosen.flatMap(([member, head]) => {
    const found: Problem[] = [];
    let tool: CompiledTool | undefined;
    try {
      tool = compile(member, head, found);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      found.push(...thrown.problems);
    }
    const isOfCall = ({ code }: Problem): boolean => code === "bad-option";
    idle.push(found.filter(isOfCall));
    problems.push(
      ...found
        .filter((one) => !isOfCall(one))
        .map((one) => ({ ...one, path: one.path ?? member.symbol.name, site: one.site ?? head.site })),
    );
    return tool ?? [];
  });
  // A check that one tool does not need may serve another.
  const isShared = ({ message }: Problem): boolean =>
    idle.every((list) => list.some((other) => other.message === message));
  problems.push(...idle.flatMap((list, i) => list.filter((one) => isError(one) || (i === 0 && isShared(one)))));
  const faults = requestFaults(
    dialect,
    tools.map(({ described }) => described),
  );
  problems.push(...faults.map((fault) => error("dialect-refused", fault)));
  return { value: problems.some(isError) ? undefined : withCodecs(tools), problems, usedOverrides };
}

const WRITES_OWN_KEYS =
  "A toJSON() in the result does not declare its keys, so the object's private and skipped fields may reach the model. Give toJSON() a return type that lists them, or return plain data.";

/** Nothing is stripped from what such a `toJSON()` gives, which is often `{ ...this }`. */
function writesOwnKeys({ definitions }: Source, result: Model): boolean {
  function takesAnyKey(model: Model): boolean {
    if (model.kind === "ref") return takesAnyKey(definitions(model.id).body);
    if (model.kind === "union") return model.members.some(takesAnyKey);
    if (model.kind === "annotated" || model.kind === "problem") return takesAnyKey(model.inner);
    return model.kind === "object" ? model.indexes.length > 0 : model.kind === "any" || model.kind === "nonPrimitive";
  }
  return [...reachableModels(definitions, result)].some(
    (model) => model.kind === "toJSON" && model.conversion === undefined && takesAnyKey(model.inner),
  );
}

/** Advice on a type is of little use where the function is somebody else's. */
function withWayOut(problem: Problem): Problem {
  if (!isError(problem) || (problem.code !== "no-json-form" && problem.code !== "not-decodable")) return problem;
  return {
    ...problem,
    message: `${problem.message} Or wrap the function in a simpler one, or leave it out with \`only\`.`,
  };
}

function withCodecs(tools: readonly CompiledTool[]): WithCodecs {
  return {
    programs: tools.flatMap(({ programs }) => programs),
    print(expressions) {
      const left = [...expressions];
      const entries = tools.map(
        ({ described, programs }) => `[${[printLiteral(described), ...left.splice(0, programs.length)]}]`,
      );
      return `{version:${TOOLS_FORMAT},tools:[${entries}]}`;
    },
  };
}
