import type { Options } from "../../runtime/core/index.js";
import { cached } from "../../support/index.js";
import { findCalls, hasCodecs, isCodec, type Call, type FileCalls, type Request } from "../calls/index.js";
import type { CodecProgram } from "../codec/index.js";
import { siteOf, type Checker, type SourceFile } from "../compiler/index.js";
import {
  OMITTED,
  printFilling,
  printLiteral,
  printThrow,
  SUPPORT_MODULE,
  unusedImports,
  withSupportImport,
  type Edit,
} from "../emit/index.js";
import { withComputed } from "../forms/computed/index.js";
import { diagnosticOf, isError, type Diagnostic } from "../model/index.js";
import { mergeOptions, weighed } from "../options/index.js";
import type { WithCodecs } from "../tools/index.js";
import { resourceProblems } from "./custom-resource.js";
import { causeOfNoJsonForm, createContext, derive, deriveTogether, type Derivation } from "./derive.js";

export interface FileResult {
  readonly edits: readonly Edit[];
  readonly diagnostics: readonly Diagnostic[];
  /** The files whose declarations decide whether a call asks for a schema. */
  readonly callees: ReadonlySet<string>;
}

/** All that schemafor does for one program. Every host goes through it, so all give the same schemas. */
export interface Engine {
  readonly checker: Checker;
  readonly defaults: Options;
  /** A hint that these files are about to be compiled, so that their types are fetched together. */
  prepare(files: readonly SourceFile[]): void;
  compile(file: SourceFile): FileResult;
  /** The edits that `compile` gives if no type is refused, with their code left out. It derives nothing. */
  outline(file: SourceFile): Edit[];
  hasCompiled(file: SourceFile): boolean;
  derive(request: Request): Derivation;
  deriveTogether(requests: readonly Request[]): Derivation;
  /** What it is that has no JSON form, such as "A Promise", if that is all that the type can be. */
  whyNoJsonForm(request: Request): string | undefined;
}

/** A file's codecs are written together, once all are known. */
interface PendingCodec extends WithCodecs {
  place(code: string): void;
}

export function createEngine(
  checker: Checker,
  defaults: Options,
  packageOf: (file: string) => string | undefined,
): Engine {
  const context = createContext(withComputed(checker), defaults, packageOf);

  function compileCall(call: Call, diagnostics: Diagnostic[], codecs: PendingCodec[]): Edit[] {
    const { node, problems, resource, isBase } = call;
    const requests = requestsOf(call);
    const derivations = requests.map((request) => request && derive(context, request));
    const options = requests
      .flatMap((request) => (request?.options ?? []) as readonly Options[])
      .reduce(mergeOptions, defaults);
    const isSound = !derivations.some((derivation) => derivation?.problems.some(isError));
    const found = [
      ...(isSound ? weighed(problems, options) : problems),
      ...derivations.flatMap((derivation) => derivation?.problems ?? []),
    ];
    if (resource && !found.some(isError)) {
      found.push(
        ...weighed(
          context.readingFor(defaults)((reader) => resourceProblems(reader, resource.options, requests, derivations)),
          options,
        ),
      );
    }
    const site = siteOf(node.typeArguments?.[0] ?? node);
    const shown = found.map((problem) => diagnosticOf(problem, site));
    diagnostics.push(...shown);

    const failure = shown.find(isError);
    if (failure && isBase) return [];
    if (failure) {
      return [
        {
          kind: "replace",
          node,
          code: printThrow(`schemafor could not compile this call. SF${failure.code}: ${failure.message}`),
        },
      ];
    }
    const codes: string[] = [];
    derivations.forEach((derivation, i) => {
      const value = derivation?.value;
      if (!hasCodecs(requests[i])) return void (codes[i] = derivation ? printLiteral(value) : OMITTED);
      const code: WithCodecs = isCodec(requests[i])
        ? { programs: [value as CodecProgram], print: ([only]) => only! }
        : (value as WithCodecs);
      codecs.push({ ...code, place: (printed) => (codes[i] = printed) });
    });
    return editsOf(call, codes);
  }

  const callsIn = new Map<SourceFile, FileCalls>();
  const results = new Map<SourceFile, FileResult>();

  function prepare(files: readonly SourceFile[]): void {
    const unknown = files.filter((file) => !callsIn.has(file));
    findCalls(checker, unknown).forEach((found, i) => callsIn.set(unknown[i]!, found));
  }

  function callsOf(file: SourceFile): FileCalls {
    if (!callsIn.has(file)) prepare([file]);
    return callsIn.get(file)!;
  }

  function compile(file: SourceFile): FileResult {
    const { calls, callees } = callsOf(file);
    const diagnostics: Diagnostic[] = [];
    const codecs: PendingCodec[] = [];
    const own = calls.flatMap((call) => compileCall(call, diagnostics, codecs));
    const edits = withSupportImport(checker, file, own);
    if (codecs.length > 0) {
      const { linkCodecs } = require("../codec/index.js") as typeof import("../codec/index.js");
      const { expressions, declarations } = linkCodecs(
        codecs.flatMap(({ programs }) => programs),
        edits === own ? undefined : SUPPORT_MODULE.name,
      );
      const left = [...expressions];
      for (const { programs, print, place } of codecs) place(print(left.splice(0, programs.length)));
      edits.push({ kind: "declare", node: file, code: declarations });
    }
    return { edits: withoutUnusedImports(file, edits), diagnostics, callees };
  }

  function outline(file: SourceFile): Edit[] {
    const { calls } = callsOf(file);
    const edits = calls.flatMap((call) =>
      editsOf(
        call,
        requestsOf(call).map((request) => (request ? "" : OMITTED)),
      ),
    );
    if (calls.flatMap(requestsOf).some(hasCodecs)) edits.push({ kind: "declare", node: file, code: "" });
    return withoutUnusedImports(file, withSupportImport(checker, file, edits));
  }

  function withoutUnusedImports(file: SourceFile, edits: readonly Edit[]): Edit[] {
    const replaced = new Set(edits.filter(({ kind }) => kind === "replace").map(({ node }) => node));
    return [...edits, ...unusedImports(checker, file, replaced).map((node): Edit => ({ kind: "remove", node }))];
  }

  return {
    checker,
    defaults,
    prepare,
    outline,
    derive: (request) => derive(context, request),
    deriveTogether: (requests) => deriveTogether(context, requests),
    whyNoJsonForm: (request) => causeOfNoJsonForm(context, request),
    compile: (file) => cached(results, file, compile),
    hasCompiled: (file) => results.has(file),
  };
}

function requestsOf({ replacement, appended }: Call): readonly (Request | undefined)[] {
  return replacement ? [replacement] : appended;
}

/** A codec's place in `codes` is filled only once the file's codecs are linked. */
function editsOf(call: Call, codes: readonly string[]): Edit[] {
  const { node, replacement, isBase, isPure } = call;
  if (requestsOf(call).length === 0) return [];
  if (isBase)
    return [
      {
        kind: "extend",
        node,
        get code() {
          return printFilling(codes);
        },
      },
    ];
  return [replacement ? { kind: "replace", node, code: codes[0]! } : { kind: "append", node, codes, isPure }];
}
