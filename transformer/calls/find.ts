import { isRecord } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";
import { SIGNS_OF_CALLS } from "../candidates/index.js";
import { intrinsicRole } from "../comments/index.js";
import {
  membersOf,
  propertyNamed,
  shapeOf,
  sourceOf,
  textOf,
  walkMatches,
  type Checker,
  type Node,
  type Prefetch,
  type Signature,
  type SourceFile,
  type Type,
} from "../compiler/index.js";
import { withComputed } from "../forms/computed/index.js";
import { formOf, lookAhead, type Form, type FormChecker } from "../forms/index.js";
import { error, escapePattern, isError, type Problem } from "../model/index.js";
import { constantOfExpression, constantOfType } from "../read/index.js";
import { derivedMember, labelOf, markedType, OPTIONS_MARKER, productOf, TYPE_MARKER, writtenType } from "./derived.js";
import { optionsOf } from "./listed.js";
import { CODE_OPTIONS, COMPILED_ELSEWHERE, ownCodeIn, type OwnCode } from "./own-code.js";
import { instantiatedBases, readSubclass } from "./subclass.js";
import { formOfSource, namesOfToolsFor } from "./tools.js";

/** One thing to derive. */
export interface Request {
  readonly product: "schema" | "schemas" | "codec" | "decoder" | "tools";
  readonly type: Type;
  /** Worked out on demand, under the budget of the derivation. */
  readonly form: (checker: FormChecker) => Form;
  /** The type as the call writes it. */
  readonly label: string;
  /** The options of the declaration and of the call, weakest first. */
  readonly options: readonly Record<string, unknown>[];
  readonly ownCode?: OwnCode;
  /** The option of that name, for tools. */
  readonly only?: unknown;
}

export function isCodec(request: Pick<Request, "product"> | undefined): boolean {
  return request?.product === "codec" || request?.product === "decoder";
}

export function hasCodecs(request: Pick<Request, "product"> | undefined): boolean {
  return isCodec(request) || request?.product === "tools";
}

export interface Call {
  readonly node: Node;
  /** What replaces the whole call, or else what is appended to its arguments; a gap stays `undefined`. */
  readonly replacement?: Request;
  readonly appended: readonly (Request | undefined)[];
  readonly problems: readonly Problem[];
  /** Whether `node` is the base of a class, and `appended` are by position the arguments of its constructor. */
  readonly isBase?: boolean;
  /** Whether a bundler may drop the call if its result is not used. */
  readonly isPure?: boolean;
  /** Set for `customResource`, whose requests are its spec and status. It has the options if they are constants. */
  readonly resource?: { readonly options: Record<string, unknown> | undefined };
}

const PRODUCTS = new Map<string | undefined, Request["product"]>([
  ["schemaFor", "schema"],
  ["schemasFor", "schemas"],
]);

/** The calls in a file that may ask for a schema, going by the text, in source order. */
function candidatesIn(checker: Checker, file: SourceFile): Node[] {
  const candidates: Node[] = [];
  const toolNames = namesOfToolsFor(file);
  const signs =
    toolNames.length > 1
      ? new RegExp([SIGNS_OF_CALLS.source, ...toolNames.map(escapePattern)].join("|"), "g")
      : SIGNS_OF_CALLS;
  walkMatches(file, signs, (node) => {
    const kind = checker.kindName(node.kind);
    if (kind === "CallExpression" || kind === "NewExpression") {
      if (node.typeArguments?.length || needsTypeArgument(node) || toolNames.includes(calleeName(node)!))
        candidates.push(node);
    }
    if (kind.startsWith("Class"))
      candidates.push(...instantiatedBases(checker, node).filter((base) => !isOwnFunction(checker, base)));
    if (kind === "ExpressionWithTypeArguments" && isOwnFunction(checker, node)) candidates.push(node);
    return kind !== "InterfaceDeclaration" && kind !== "TypeAliasDeclaration";
  });
  return candidates;
}

export interface FileCalls {
  readonly calls: readonly Call[];
  /** The files that declare the generic callees. */
  readonly callees: ReadonlySet<string>;
}

/** Calls are told by what they resolve to. Files are taken together, so that the compiler is asked in batches. */
export function findCalls(plain: Checker, files: readonly SourceFile[]): FileCalls[] {
  const checker = withComputed(plain);
  const candidates = files.map((file) => candidatesIn(checker, file));
  if (checker.prefetch)
    prefetchCalls(
      checker,
      checker.prefetch,
      candidates.flat().filter((node) => !isUncalled(checker, node)),
    );
  const found = candidates.map((nodes) => readCalls(checker, nodes));
  const requests = found.flatMap(({ calls }) => calls.flatMap(({ appended }) => appended));
  lookAhead(
    checker,
    requests.flatMap((request) => (request && request.product !== "tools" ? request.type : [])),
  );
  return found;
}

function prefetchCalls(checker: FormChecker, prefetch: Prefetch, candidates: readonly Node[]): void {
  prefetch.signatures(candidates);
  const written = candidates.flatMap((node) => {
    const declaration = checker.resolvedSignature(node)?.declaration;
    return (declaration && PRODUCTS.has(roleOf(checker, declaration)) && node.typeArguments?.[0]) || [];
  });
  prefetch.typeNodes(written);
  const omitted = candidates.flatMap((call) => omittedParameters(checker, call).map((index) => ({ call, index })));
  prefetch.parameterTypes(omitted);
  const markersOf = ({ call, index }: (typeof omitted)[number]): Type[] =>
    membersOf(checker, checker.resolvedSignature(call)!.parameterType(index)!).filter(
      (member) => shapeOf(checker, member) === "intersection",
    );
  const marked = omitted.filter((parameter) => markersOf(parameter).length > 0);
  lookAhead(
    checker,
    [...written.map(checker.typeOfTypeNode), ...marked.flatMap(markersOf)],
    [...written, ...marked.flatMap(({ call }) => call.typeArguments!)],
  );
}

/** The places of a call's omitted parameters that may be a `Derived`. */
function omittedParameters(checker: Checker, node: Node): number[] {
  const signature = node.typeArguments?.length ? checker.resolvedSignature(node) : undefined;
  if (!signature || PRODUCTS.has(roleOf(checker, signature.declaration))) return [];
  return parametersOf(signature.declaration).flatMap(({ type, dotDotDotToken }, i) =>
    i >= (node.arguments?.length ?? 0) && type && !dotDotDotToken ? i : [],
  );
}

function parametersOf(declaration: Node): Node[] {
  return (declaration.parameters ?? []).filter(({ name }) => name?.text !== "this");
}

function readCalls(checker: FormChecker, candidates: readonly Node[]): FileCalls {
  const calls: Call[] = [];
  const callees = new Set<string>();
  let replacedUpTo = 0;
  for (const node of candidates) {
    if (node.pos < replacedUpTo) continue;
    const read = isUncalled(checker, node)
      ? readUncalled
      : needsTypeArgument(node) && !node.typeArguments?.length
        ? callWithoutType
        : readCall;
    const call = read(checker, node, callees);
    if (call) calls.push(call);
    if (call?.replacement) replacedUpTo = node.end;
  }
  return { calls, callees };
}

const roleOf = memoIn((_: Checker, declaration: Node) => intrinsicRole(declaration));

function isUncalled(checker: Checker, node: Node): boolean {
  return checker.kindName(node.kind) === "ExpressionWithTypeArguments";
}

/** Whether an uncalled expression looks like `schemaFor<T>`. */
function isOwnFunction(checker: Checker, node: Node): boolean {
  return checker.kindName(node.parent.kind) !== "HeritageClause" && needsTypeArgument(node);
}

/** `schemaFor<T>` as a value, or the `Repo<T>` that a class extends. */
function readUncalled(checker: FormChecker, node: Node, callees: Set<string>): Call | undefined {
  if (!isOwnFunction(checker, node)) return readSubclass(checker, node, callees);
  const symbol = checker.symbolAt(node.expression!.name ?? node.expression!);
  if (!symbol || !checker.declarations(symbol).some((declaration) => roleOf(checker, declaration))) return undefined;
  const message = `${textOf(node)} is not called here, and only a call can be compiled. Write () => ${textOf(node)}().`;
  return { node, appended: [], problems: [error("bad-call", message)] };
}

function calleeName({ expression }: Node): string | undefined {
  return (expression!.name ?? expression!).text;
}

/** The name only saves asking the compiler about every call; a renamed one throws when it runs. */
function needsTypeArgument(call: Node): boolean {
  const name = calleeName(call);
  return PRODUCTS.has(name) || name === "codecFor" || name === "decoderFor";
}

function callWithoutType(checker: Checker, node: Node): Call | undefined {
  const name = calleeName(node);
  const declaration = checker.resolvedSignature(node)?.declaration;
  if (!declaration || !roleOf(checker, declaration)) return undefined;
  return {
    node,
    appended: [],
    problems: [error("bad-call", `${name}() needs a type argument. Write ${name}<YourType>().`)],
  };
}

function readCall(checker: FormChecker, node: Node, callees: Set<string>): Call | undefined {
  const signature = checker.resolvedSignature(node);
  const declaration = signature?.declaration;
  if (!declaration) return undefined;
  callees.add(sourceOf(declaration).file);
  const product = PRODUCTS.get(roleOf(checker, declaration));
  if (roleOf(checker, declaration) === "customResource") return readResourceCall(checker, node, signature, declaration);
  if (roleOf(checker, declaration) === "toolsFor") return readToolsCall(checker, node, signature);
  if (!node.typeArguments?.length) return undefined;
  return product ? readDirectCall(checker, node, product) : readDerivedCall(checker, node, signature, declaration);
}

const NOT_CONSTANT = error(
  "bad-option",
  "The options must be known at build time. Write them in the call, or declare them `as const`.",
);

/** The options that a call gives, mostly as its first argument; `undefined` if they are no constant. */
function optionsOfCall(
  checker: FormChecker,
  node: Node,
  except?: readonly string[],
  index = 0,
): Record<string, unknown> | undefined {
  const argument = node.arguments?.[index];
  const options = argument && textOf(argument) !== "undefined" ? constantOfExpression(checker, argument, except) : {};
  return isRecord(options) ? options : undefined;
}

function readDirectCall(checker: FormChecker, node: Node, product: Request["product"]): Call {
  const written = node.typeArguments![0]!;
  const options = optionsOfCall(checker, node);
  if (!options) return { node, appended: [], problems: [NOT_CONSTANT] };
  const type = checker.typeOfTypeNode(written);
  const replacement = {
    product,
    type,
    form: (reading: FormChecker) => formOf(reading, written),
    label: labelOf(written),
    options: [options],
  };
  if (/^[\p{ID_Continue}$.\s]+<$/u.test(sourceOf(node).text.slice(node.getStart(), written.pos)))
    return { node, replacement, appended: [], problems: [] };
  // `load().schemaFor<T>()` and `api?.schemaFor<T>()` must still be evaluated, so they are given the result to return.
  return { node, appended: node.arguments?.length ? [replacement] : [undefined, replacement], problems: [] };
}

function readToolsCall(checker: FormChecker, node: Node, signature: Signature): Call | undefined {
  const [source, given, compiled] = node.arguments ?? [];
  if (!source || compiled) return undefined;
  if (node.arguments!.some(({ kind }) => checker.kindName(kind) === "SpreadElement"))
    return {
      node,
      appended: [],
      problems: [error("bad-call", "toolsFor cannot see through a spread. Pass the arguments one by one.")],
    };
  const options = optionsOfCall(checker, node, CODE_OPTIONS, 1);
  if (!options) return { node, appended: [], problems: [NOT_CONSTANT] };
  const { own, problems = [] } = given ? ownCodeIn(checker, optionsOf(checker, given), given) : {};
  if (problems.some(isError)) return { node, appended: [], problems };
  const { only, ...common } = options;
  const request: Request = {
    product: "tools",
    type: signature.parameterType(0)!,
    form: (reading) => formOfSource(reading, node, signature),
    label: labelOf(source),
    options: [common],
    ownCode: own,
    only,
  };
  return { node, appended: given ? [request] : [undefined, request], problems };
}

function readResourceCall(checker: FormChecker, node: Node, signature: Signature, declaration: Node): Call | undefined {
  const call = readDerivedCall(checker, node, signature, declaration);
  if (!call || node.arguments?.length !== 1) return call;
  const resource = { options: optionsOfCall(checker, node) };
  // A hand-written schema is the way out for a type that cannot be derived, so nothing is.
  const schema = propertyNamed(checker, checker.typeOfExpression(node.arguments[0]!), "schema");
  if (schema && !(schema.flags & checker.flags.symbol.Optional)) return { ...call, appended: [], resource };
  const hasNoStatus = call.appended[1] && shapeOf(checker, call.appended[1].type) === "never";
  return { ...call, appended: hasNoStatus ? call.appended.slice(0, 1) : call.appended, resource };
}

function readDerivedCall(checker: FormChecker, node: Node, signature: Signature, declaration: Node): Call | undefined {
  const given = node.arguments ?? [];
  const spreadAt = given.findIndex(({ kind }) => checker.kindName(kind) === "SpreadElement");
  const parameters = parametersOf(declaration);
  const appended: (Request | undefined)[] = [];
  const problems: Problem[] = [];

  // `codecFor` takes either options or what an outer function was given.
  const takesOptions = roleOf(checker, declaration) === "withOptions";
  if (takesOptions && given[0] && derivedMember(checker, checker.typeOfExpression(given[0]))) return undefined;
  const isHandedOn = takesOptions && given[1] && derivedMember(checker, checker.typeOfExpression(given[1]));
  if (isHandedOn && ["checks", "messages"].some(optionsOf(checker, given[0]!)))
    return { node, appended: [], problems: [COMPILED_ELSEWHERE] };

  for (let i = Math.max(spreadAt < 0 ? given.length : spreadAt, takesOptions ? 1 : 0); i < parameters.length; i++) {
    const parameter = parameters[i]!;
    const derived =
      parameter.type && !parameter.dotDotDotToken ? derivedMember(checker, signature.parameterType(i)!) : undefined;
    if (!derived) continue;
    const declared = constantOfType(checker, markedType(checker, derived, OPTIONS_MARKER));
    const own = takesOptions ? optionsOfCall(checker, node, CODE_OPTIONS) : {};
    const listed =
      takesOptions && given[0] && own ? ownCodeIn(checker, optionsOf(checker, given[0]), given[0]) : undefined;
    problems.push(...(listed?.problems ?? []));
    if (spreadAt >= 0) {
      const message =
        "After a spread argument the place of the Derived parameter is unknown. Pass the arguments one by one.";
      problems.push(error("bad-call", message));
    } else if (!isRecord(declared)) {
      const message = 'The options of Derived<T, Options> must be literal types, such as { dialect: "draft-07" }.';
      problems.push(error("bad-option", message));
    } else if (!own) {
      problems.push(NOT_CONSTANT);
    } else if (!listed?.problems.some(isError)) {
      const form = (reading: FormChecker): Form => writtenType(reading, node, declaration, parameter);
      appended[i - given.length] = {
        product: productOf(checker, derived),
        type: markedType(checker, derived, TYPE_MARKER),
        form,
        label: labelOf(form(checker).closed ?? node.typeArguments![0]!),
        options: [declared, own],
        ownCode: listed?.own,
      };
    }
  }
  return appended.length + problems.length > 0
    ? { node, appended: [...appended], problems, isPure: takesOptions }
    : undefined;
}
