import ts from "typescript";
import { printYaml } from "../../../../support/files/yaml.js";
import { customResource, type CustomResourceOptions } from "../../../../kube/index.js";
import { rootSchemaOf } from "../../../../kube/resources/options.js";
import type { Options } from "../../../../runtime/core/options.js";
import type { SchemaObject } from "../../../../runtime/core/schema-object.js";
import type { Call, Request } from "../../../../transformer/calls/find.js";
import { classicChecker } from "../../../../transformer/compiler/classic/checker.js";
import type { SourceFile } from "../../../../transformer/compiler/nodes.js";
import { createEngine, type Engine } from "../../../../transformer/engine/engine.js";
import { diagnosticOf, type Diagnostic } from "../../../../transformer/model/diagnostics.js";
import { error, isError, type Problem } from "../../../../transformer/model/problem.js";
import type { Compiled, Output } from "../protocol.js";
import type { State } from "../state.js";
import { distinctInOrder, fromCompiler, fromEngine } from "./diagnostics.js";
import { packageOf, programOf, SOURCE_PATH } from "./program.js";
import { rootsOf, type Root } from "./roots.js";

interface Shown {
  readonly problems: readonly Problem[];
  readonly output?: Output;
}

/** The source is only ever read as types and constants; none of it runs. */
export function toSchema(state: State): Compiled {
  const program = programOf(state.source);
  const source = program.getSourceFile(SOURCE_PATH)!;
  const syntaxErrors = program.getSyntacticDiagnostics(source);
  if (syntaxErrors.length > 0) return { diagnostics: syntaxErrors.map(fromCompiler) };

  const file = source as unknown as SourceFile;
  const { dialect, contract } = state;
  const engine = createEngine(classicChecker(ts, program), { dialect, contract }, packageOf);
  const { diagnostics: ofCalls } = engine.compile(file);
  const roots = rootsOf(engine.checker, file);
  const root = roots.find(({ name }) => name === state.root) ?? roots[0];
  const { problems, output } = show(engine, root, ofCalls, state);

  const ours = [...ofCalls, ...problems.map((problem) => diagnosticOf(problem, root?.site))];
  const compilers = program.getSemanticDiagnostics(source);
  return {
    diagnostics: distinctInOrder([...compilers.map(fromCompiler), ...ours.map(fromEngine)]),
    roots: roots.map(({ name }) => name),
    output,
  };
}

function show(engine: Engine, root: Root | undefined, ofCalls: readonly Diagnostic[], state: State): Shown {
  const hasFailed = ofCalls.some((diagnostic) => isError(diagnostic) && diagnostic.site?.start === root?.site.start);
  if (hasFailed) return { problems: [] };
  if (root?.call?.resource) return showResource(engine, root.call, state);
  return root?.request ? showSchema(engine, root.request, state) : { problems: [] };
}

function showSchema(engine: Engine, request: Request, state: State): Shown {
  const { value, problems } = engine.derive(request);
  if (value === undefined) return { problems };
  const own: Options = Object.assign({}, ...request.options);
  const overruled = (["dialect", "contract"] as const).flatMap((name) =>
    own[name] && own[name] !== state[name] ? `the ${name} ${own[name]}` : [],
  );
  const target = { schema: value as SchemaObject, dialect: own.dialect ?? state.dialect };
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
    target: { schema: rootSchemaOf(options, spec, status), dialect: "kubernetes" },
  };
  return { problems: [], output };
}

function printed(value: unknown, name: string, { format }: State): Output {
  const text = format === "yaml" ? printYaml(value) : `${JSON.stringify(value, null, 2)}\n`;
  return { text, language: format, fileName: `${name}.${format}` };
}
