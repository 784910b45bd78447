import { printYaml } from "../../../../support/files/yaml.js";
import { customResource, type CustomResourceOptions } from "../../../../kube/index.js";
import { rootSchemaOf } from "../../../../kube/resources/options.js";
import type { Options } from "../../../../runtime/core/options.js";
import type { SchemaObject } from "../../../../runtime/core/schema-object.js";
import type { Call, Request } from "../../../../transformer/calls/find.js";
import type { Engine } from "../../../../transformer/engine/engine.js";
import { error, type Problem } from "../../../../transformer/model/problem.js";
import type { Compiled, Output } from "../protocol.js";
import type { State } from "../state.js";
import type { Root } from "./roots.js";
import { readSource } from "./source.js";

interface Shown {
  readonly problems: readonly Problem[];
  readonly output?: Output;
}

export function toSchema(state: State): Compiled {
  const source = readSource(state.source, { dialect: state.dialect, contract: state.contract });
  if (Array.isArray(source)) return { diagnostics: source };
  const root = source.roots.find(({ name }) => name === state.root) ?? source.roots[0];
  const { problems, output }: Shown =
    root && !source.hasFailed(root) ? show(source.engine, root, state) : { problems: [] };
  return {
    diagnostics: source.diagnostics(root, problems),
    roots: source.roots.map(({ name }) => name),
    root: root?.name,
    output,
  };
}

function show(engine: Engine, { call, request }: Root, state: State): Shown {
  if (call?.resource) return showResource(engine, call, state);
  return request ? showSchema(engine, request, state) : { problems: [] };
}

function showSchema(engine: Engine, request: Request, state: State): Shown {
  const { value, problems } = engine.derive(request);
  if (value === undefined) return { problems };
  const own: Options = Object.assign({}, ...request.options);
  const overruled = (["dialect", "contract"] as const).flatMap((name) =>
    own[name] && own[name] !== state[name] ? `the ${name} ${own[name]}` : [],
  );
  const target = { schema: value as SchemaObject, name: request.label, dialect: own.dialect ?? state.dialect };
  const output: Output = {
    ...printed(value, `${request.label.replace(/\W+/g, "_")}.schema`, state),
    note:
      overruled.length > 0 ? `The call asks for ${overruled.join(" and ")}, which overrules the picker.` : undefined,
    target: request.product === "schema" ? target : undefined,
  };
  return { problems, output };
}

function showResource(engine: Engine, call: Call, state: State): Shown {
  const options = call.resource!.options as CustomResourceOptions | undefined;
  if (!options) {
    const message = "The playground runs no code, so it needs constant options. Write them in the call.";
    return { problems: [error("bad-option", message)] };
  }
  const [spec, status] = call.appended.map((request) => request && (engine.derive(request).value as SchemaObject));
  const output: Output = {
    ...printed(customResource(options, spec, status).crd, `${options.kind}.crd`, state),
    note: state.dialect === "kubernetes" ? undefined : "A CRD is always in the kubernetes dialect.",
    target: {
      schema: ofWholeObject(rootSchemaOf(options, spec, status), options),
      name: options.kind,
      dialect: "kubernetes",
    },
  };
  return { problems: [], output };
}

/** A CRD's schema leaves out what the server checks of every object. */
function ofWholeObject(schema: SchemaObject, { group, version, kind }: CustomResourceOptions): SchemaObject {
  const name: SchemaObject = { type: "string", examples: ["example"] };
  const own: Record<string, SchemaObject> = {
    apiVersion: { enum: [`${group}/${version}`] },
    kind: { enum: [kind] },
    metadata: { type: "object", properties: { name }, ...(schema.properties?.metadata as SchemaObject | undefined) },
  };
  return {
    ...schema,
    properties: { ...own, ...schema.properties, ...own },
    required: [...new Set(["apiVersion", "kind", ...(schema.required ?? [])])],
  };
}

export function printed(value: unknown, name: string, { format }: State): Output {
  const text = format === "yaml" ? printYaml(value) : `${JSON.stringify(value, null, 2)}\n`;
  return { text, language: format, fileName: `${name}.${format}` };
}
