import { functionDoc, mergeDocs, NO_DOC, type FunctionDoc, type Hints } from "../comments/index.js";
import {
  allowsUndefined,
  isPlatformFile,
  membersOf,
  shapeOf,
  siteOf,
  sourceOf,
  type CallSignature,
  type Node,
  type Symbol,
} from "../compiler/index.js";
import {
  alternatives,
  formOf,
  freeParameters,
  isPromise,
  isWritten,
  lookUp,
  lostFrom,
  overridden,
  scopeOf,
  UNKNOWN,
  unwrap,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import { error, findTag, NULL, warning, type Model, type Problem, type Site } from "../model/index.js";
import { withDoc } from "./annotate.js";
import { readParameters, spreadParameters, withoutThis, type Parameter } from "./parameters.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";
import { unionOf } from "./union.js";

/** A property that holds a function. */
export interface FunctionMember {
  readonly symbol: Symbol;
  readonly declarations: readonly Node[];
  /** The declarations that the function has passed through on its way into the property, nearest first. */
  readonly way: readonly Node[];
  readonly signatures: readonly CallSignature[];
}

/** What the comments say of a function, wherever on its way they stand. */
export interface FunctionHead {
  readonly name: string;
  readonly site?: Site;
  readonly isIgnored: boolean;
  readonly title?: string;
  readonly description?: string;
  readonly hints: Hints;
  readonly problems: readonly Problem[];
}

export interface FunctionModel {
  readonly parameters: readonly Parameter[];
  /** With `null` for `undefined`. Absent if it returns nothing. */
  readonly result?: Model;
  readonly problems: readonly Problem[];
}

/** The nodes that may speak of a function. Those that it overrides are among them, so that it keeps their limits. */
function sourcesOf(checker: FormChecker, { way, signatures }: FunctionMember): Node[] {
  const nodes = new Set([...way, ...signatures.map(({ declaration }) => declaration)]);
  const isDeclaration = ({ kind }: Node): boolean =>
    /Declaration|Signature|Assignment|Specifier|^Parameter$|^Other$/.test(checker.kindName(kind));
  for (const node of nodes) {
    const isMember = /^(?:Method|Property)(?:Declaration|Signature)$/.test(checker.kindName(node.kind));
    if (isMember) for (const base of overridden(checker, node).flat()) nodes.add(base);
  }
  return [...nodes].filter(isDeclaration);
}

function docsOf(checker: FormChecker, member: FunctionMember): FunctionDoc[] {
  return sourcesOf(checker, member).flatMap((node) => functionDoc(checker, node) ?? []);
}

export function readHead(checker: FormChecker, member: FunctionMember): FunctionHead {
  const docs = docsOf(checker, member);
  const { description, tags, problems } = mergeDocs(docs.map(({ own }) => own));
  const text = (name: string): string | undefined => findTag(tags, name)?.value as string | undefined;
  const named =
    member.way.findLast(({ name, kind }) => name && /Declaration|Signature/.test(checker.kindName(kind))) ??
    member.way[0];
  const isOfPlatform = (node: Node): boolean =>
    !member.way.includes(node) && isPlatformFile(checker, sourceOf(node).file);
  const overridesPlatform =
    member.declarations.length > 0 && sourcesOf(checker, { ...member, signatures: [] }).some(isOfPlatform);
  // A module's default export is better known by the name that it was declared with.
  const declared = member.symbol.name === "default" ? named?.name?.text : undefined;
  return {
    name: text("rename") ?? declared ?? member.symbol.name,
    site: named && siteOf(named.name ?? named),
    isIgnored: overridesPlatform || findTag(tags, "ignore") !== undefined,
    title: text("title"),
    description: text("description") ?? description,
    hints: Object.assign({}, ...docs.map(({ hints }) => hints).reverse()) as Hints,
    problems,
  };
}

/** `owner` is how the type of the object was written. */
export function readFunction(reader: Reader, member: FunctionMember, owner: Form): FunctionModel {
  const { checker } = reader;
  const [signature, overload] = member.signatures as [CallSignature, CallSignature?];
  if (overload || signature.isGeneric) {
    const message = overload
      ? "A tool has one list of parameters, and this function has overloads. Write a function for each, or one that takes a union; or leave it out with @ignore or `only`."
      : `A tool cannot have type parameters. Fill them in, as in { ${member.symbol.name}: ${member.symbol.name}<User> }, or leave it out with @ignore or \`only\`.`;
    return { parameters: [], problems: [error("not-a-tool", message)] };
  }

  const docs = docsOf(checker, member);
  const declarations = [...new Set([...sourcesOf(checker, member), ...member.way, signature.declaration])].filter(
    ({ parameters }) => parameters,
  );
  const spread = spreadParameters(checker, signature);
  const wrapped = declarations.find(
    (one) => one !== signature.declaration && withoutThis(one.parameters!).length === spread?.length,
  );
  const declaration = wrapped ?? signature.declaration;
  const { parameters, problems } = readParameters(reader, {
    declaration,
    types: wrapped ? spread! : signature.parameterTypes(),
    formAt: formsIn(checker, member, declaration, owner),
    docs: docs.map((doc) => doc.parameters),
    lists: declarations.map((one) => one.parameters!),
  });

  const type = checker.awaited(signature.returnType);
  if (membersOf(checker, type).length === 0) return { parameters, problems };
  const form = awaitedForm(checker, formsIn(checker, member, signature.declaration, owner)(signature.declaration.type));
  const value = readType(reader, type, form);
  if (membersOf(checker, type).some((one) => /^(?:any|nonPrimitive)$/.test(shapeOf(checker, one)))) {
    const message =
      "The result's type declares nothing, so all of it reaches the model, private fields too. Give the function a return type.";
    problems.push(warning("widened", message));
  }
  const mayBeAbsent =
    allowsUndefined(checker, type) || (!checker.strictNullChecks && isWritten(checker, form, "undefined"));
  const returns = docs.find((doc) => doc.returns !== NO_DOC)?.returns ?? NO_DOC;
  const result = withDoc(reader, mayBeAbsent ? unionOf([value, NULL]) : value, returns, signature.declaration);
  return { parameters, result, problems };
}

/** Gives the forms of a signature's type nodes, with the type arguments of its class, its type or itself filled in. */
function formsIn(
  checker: FormChecker,
  { symbol, declarations, way }: FunctionMember,
  declaration: Node,
  owner: Form,
): (node: Node | undefined) => Form {
  const written = [
    lookUp(checker, owner, { name: symbol.name, declarations })?.value,
    ...way.map(({ type }) => type && formOf(checker, type)),
  ];
  const known = written
    .flatMap((form) => (form ? alternatives(checker, form) : []))
    .find((form) => form.kind === "function" && form.node === declaration);
  const args = way.find(({ kind }) => checker.kindName(kind) === "ExpressionWithTypeArguments")?.typeArguments ?? [];
  const own =
    args.length > 0
      ? scopeOf(
          checker,
          declaration,
          args.map((one) => formOf(checker, one)),
        )
      : [];
  const scope = new Map([...(known?.kind === "function" ? known.scope : []), ...own]);
  return (node) => {
    if (!node) return UNKNOWN;
    const names = freeParameters(checker, node);
    return formOf(checker, node, new Map(names.map((name) => [name, scope.get(name) ?? lostFrom(checker, owner)])));
  };
}

function awaitedForm(checker: FormChecker, form: Form): Form {
  if (isPromise(checker, form)) return awaitedForm(checker, form.args[0] ?? UNKNOWN);
  if (!alternatives(checker, form).some((one) => isPromise(checker, one))) return form;
  if (form.kind !== "union" && form.kind !== "choice") return awaitedForm(checker, unwrap(checker, form)!);
  return { kind: form.kind, parts: form.parts.map((part) => awaitedForm(checker, part)) };
}
