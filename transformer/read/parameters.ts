import type { Json } from "../../runtime/core/index.js";
import { docOf, mergeDocs, NO_DOC, type FunctionDoc } from "../comments/index.js";
import {
  allowsUndefined,
  isFunction,
  isMarkedOptional,
  isStandard,
  membersOf,
  siteOf,
  type CallSignature,
  type Checker,
  type Node,
  type Type,
} from "../compiler/index.js";
import { isWritten, literalOfNode, type Form } from "../forms/index.js";
import {
  error,
  findTag,
  isInstalled,
  problemModel,
  warning,
  type Doc,
  type Model,
  type Problem,
  type Property,
} from "../model/index.js";
import { withDoc } from "./annotate.js";
import type { Reader } from "./reader.js";
import { readType } from "./type.js";

export type Parameter =
  | { readonly kind: "value" | "rest"; readonly property: Property; readonly isNamed: boolean }
  | { readonly kind: "signal"; readonly isOptional: boolean }
  /** It is never given. */
  | { readonly kind: "omitted" };

interface Parameters {
  /** The declaration whose names count, and the types of its parameters. */
  readonly declaration: Node;
  readonly types: readonly Type[];
  formAt(node: Node | undefined): Form;
  /** The `@param` tags of each comment on the function. */
  readonly docs: readonly FunctionDoc["parameters"][];
  /** Its parameters as each of its declarations writes them. A base may call them by other names. */
  readonly lists: readonly (readonly Node[])[];
}

/** The types in a signature's `(...args: Tuple)`, which is what a wrapper or a mapped type makes of a function's parameters. */
export function spreadParameters(
  checker: Checker,
  { declaration, parameterTypes }: CallSignature,
): readonly Type[] | undefined {
  const [only, other] = withoutThis(declaration.parameters ?? []);
  const [type] = only?.dotDotDotToken && !other ? parameterTypes() : [];
  const fixed = checker.flags.element.Required | checker.flags.element.Optional;
  const flags = type && checker.tupleFlags(type);
  return flags?.every((flag) => flag & fixed) ? checker.typeArguments(type!).slice(0, flags.length) : undefined;
}

export const withoutThis = (list: readonly Node[]): Node[] => list.filter(({ name }) => name?.text !== "this");

export function readParameters(
  reader: Reader,
  { declaration, types, formAt, docs, lists }: Parameters,
): { parameters: Parameter[]; problems: Problem[] } {
  const { checker } = reader;
  const nodes = withoutThis(declaration.parameters ?? []);
  const problems: Problem[] = [];
  const documented = docs.flatMap((doc) => [...doc]);
  const unused = new Set(documented.map(([path]) => /^[^.[]*/.exec(path)![0]));
  const taken = new Set(lists.flatMap((list) => list.map(({ name }) => name?.text)));
  /** A destructured parameter has the name of the next `@param` that belongs to no other. */
  const spare = [...unused].filter((name) => !taken.has(name));

  function read(node: Node, type: Type, index: number): Parameter {
    const twins = lists
      .flatMap((list) => withoutThis(list)[index] ?? [])
      .filter((twin) => !twin.dotDotDotToken === !node.dotDotDotToken);
    const written = node.name!.text ?? spare.shift();
    const names = new Set([written, ...twins.map(({ name }) => name?.text)]);
    for (const name of names) unused.delete(name!);
    const doc = firstOfEach([
      ...twins.map((twin) => docOf(checker, twin)),
      ...documented.flatMap(([name, one]) => (names.has(name) ? one : [])),
    ]);
    const form = formAt(node.type);
    const isRest = Boolean(node.dotDotDotToken);
    const optional = isRest
      ? !checker.tupleFlags(type)?.some((flag) => flag & checker.flags.element.Required)
      : Boolean(node.initializer) ||
        isMarkedOptional(node) ||
        allowsUndefined(checker, type) ||
        isWritten(checker, form, "undefined");
    if (isSignal(checker, type)) return { kind: "signal", isOptional: optional };

    const name = written ?? `argument${index + 1}`;
    const refuse = (message: string): Parameter => (
      problems.push(error("not-a-tool", message, siteOf(node))),
      { kind: "omitted" }
    );
    if (findTag(doc.tags, "ignore"))
      return optional
        ? { kind: "omitted" }
        : refuse(`The parameter ${name} is ignored, so nothing would be passed for it. Make it optional.`);
    const members = membersOf(checker, type);
    const elements = isRest && checker.isArray(type) ? membersOf(checker, checker.typeArguments(type)[0]!) : [];
    if ([...members, ...elements].some((member) => isFunction(checker, member)))
      return refuse(
        `The parameter ${name} is a callback, which a model cannot give. Make it optional and tag it @ignore, or wrap the function in one without it.`,
      );

    const inner = withMemberDocs(reader, readType(reader, type, form), docsUnder(`${name}.`, documented), node);
    const model = withDoc(reader, inner, withInitialiser(reader, doc, node), node);
    const tags = model !== inner && model.kind === "annotated" ? model.doc.tags : [];
    return {
      kind: isRest ? "rest" : "value",
      property: { name, optional, model, tags, site: siteOf(node) },
      isNamed: written !== undefined,
    };
  }

  // In JavaScript, a function that reads `arguments` has more parameters than it declares.
  if (types.length !== nodes.length)
    return {
      parameters: [],
      problems: [
        error("not-a-tool", "The function's parameters cannot be told by name. Wrap it in one that declares them."),
      ],
    };
  const parameters = nodes.map((node, index) => read(node, types[index]!, index));
  const site = siteOf(declaration);
  for (const name of isInstalled(site) ? [] : unused)
    problems.push(
      warning("misplaced-tag", `@param ${name} names no parameter, so its text and tags are lost. Correct the name.`),
    );
  return { parameters, problems };
}

function isSignal(checker: Checker, type: Type): boolean {
  const symbols = membersOf(checker, type).flatMap((member) => checker.symbolOf(member) ?? []);
  return symbols.length === 1 && symbols[0]!.name === "AbortSignal" && isStandard(checker, symbols[0]!);
}

/** The nearest comment that has a tag decides it. */
function firstOfEach(docs: readonly Doc[]): Doc {
  const own = docs.map((doc, i) => {
    const earlier = docs.slice(0, i).flatMap(({ tags }) => tags);
    return {
      ...doc,
      tags: doc.tags.filter((tag) => !earlier.some(({ name, depth }) => name === tag.name && depth === tag.depth)),
    };
  });
  return own.length > 0 ? mergeDocs(own) : NO_DOC;
}

/** A model should know what it gets by leaving a parameter out. */
function withInitialiser({ checker }: Reader, doc: Doc, node: Node): Doc {
  const value = node.initializer && literalOfNode(checker, node.initializer);
  if (value === undefined || findTag(doc.tags, "default")) return doc;
  return {
    ...doc,
    tags: [...doc.tags, { name: "default", value: value as Json, depth: 0, site: siteOf(node), inherited: true }],
  };
}

/** `@param query.limit` describes a property of the parameter's type, for this function alone. */
function withMemberDocs(reader: Reader, model: Model, docs: ReadonlyMap<string, Doc>, node: Node): Model {
  if (docs.size === 0) return model;
  if (model.kind === "ref") return withMemberDocs(reader, reader.definitions(model.id).body, docs, node);
  if (model.kind === "annotated") return { ...model, inner: withMemberDocs(reader, model.inner, docs, node) };
  const lost = (path: string, inner: Model): Model => {
    const message = `A @param speaks of ${path}, which is no property here, so its text and tags are lost. Put the comment on the property itself.`;
    return isInstalled(siteOf(node)) ? inner : problemModel(warning("misplaced-tag", message, siteOf(node)), inner);
  };
  if (model.kind !== "object") return lost([...docs.keys()][0]!, model);
  const properties = model.properties.map((property) => {
    const prefix = `${property.name}.`;
    const inner = withMemberDocs(reader, property.model, docsUnder(prefix, [...docs]), node);
    const doc = docs.get(property.name) ?? NO_DOC;
    // A default is found by the comment that is right around the type, so there must be only one.
    const model: Model =
      inner.kind === "annotated" ? { ...inner, doc: firstOfEach([doc, inner.doc]) } : withDoc(reader, inner, doc, node);
    return { ...property, model, tags: [...doc.tags, ...property.tags] };
  });
  const strays = [...docs.keys()].filter((path) => !properties.some(({ name }) => `${path}.`.startsWith(`${name}.`)));
  return strays.reduce<Model>((inner, path) => lost(path, inner), { ...model, properties });
}

function docsUnder(prefix: string, docs: readonly (readonly [string, Doc])[]): Map<string, Doc> {
  return new Map(docs.flatMap(([path, doc]) => (path.startsWith(prefix) ? [[path.slice(prefix.length), doc]] : [])));
}
