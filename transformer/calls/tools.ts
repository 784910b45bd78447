import {
  isStandard,
  membersOf,
  shapeOf,
  sourceOf,
  textOf,
  type Node,
  type Signature,
  type SourceFile,
  type Symbol,
  type Type,
} from "../compiler/index.js";
import {
  declarationsOfProperty,
  formOf,
  formOfSymbol,
  formOfType,
  freeParameters,
  hasClassModifier,
  sortProperties,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import { spreadParameters, type FunctionMember } from "../read/index.js";
import { definitionOf, formOfValue, wayBack } from "./values.js";

// What a call of `toolsFor` is given.

/** It needs no type argument, so its calls are found by the names under which a file imports it. */
export function namesOfToolsFor(file: SourceFile): string[] {
  const { text } = sourceOf(file);
  if (!text.includes("toolsFor")) return [];
  return [
    "toolsFor",
    ...Array.from(text.matchAll(/\btoolsFor(?:\s+as\s+|\s*:\s*)([\p{ID_Continue}$]+)/gu), ([, name]) => name!),
  ];
}

/** How the type of the object was written. The checker forgets the aliases in `new Store<Email>()`. */
export function formOfSource(checker: FormChecker, call: Node, signature: Signature): Form {
  if (call.typeArguments?.length) return formOf(checker, call.typeArguments[0]);
  const made = definitionOf(checker, call.arguments![0]!);
  const args = checker.kindName(made.kind) === "NewExpression" ? [...(made.typeArguments ?? [])] : [];
  const isClosed = args.length > 0 && args.every((one) => freeParameters(checker, one).length === 0);
  const symbol = isClosed ? checker.symbolAt(made.expression!) : undefined;
  const written = symbol
    ? formOfSymbol(
        checker,
        symbol,
        args.map((one) => formOf(checker, one)),
      )
    : formOfValue(checker, call.arguments![0]!);
  return written.kind === "unknown" ? formOfType(checker, signature.parameterType(0)!) : written;
}

/** A model has no business with these, even where a class has its own. */
const isOfEveryObject = (name: string): boolean => name in Object.prototype || name === "toJSON";

/** The public functions of an object, inherited ones too, but none that the platform declares. */
export function functionsOf(checker: FormChecker, type: Type, form: Form): FunctionMember[] {
  const isPublic = (symbol: Symbol, declarations: readonly Node[]): boolean =>
    !/^__[@#]/.test(symbol.escapedName) &&
    !isOfEveryObject(symbol.name) &&
    !declarations.some(({ kind }) => checker.kindName(kind).endsWith("Accessor")) &&
    !declarations.some((node) => hasClassModifier(checker, node, "PrivateKeyword", "ProtectedKeyword"));
  const isFunction = (member: Type): boolean =>
    /^(?:object|intersection)$/.test(shapeOf(checker, member)) && checker.callSignatures(member).length > 0;

  // Compilers list a module's exports in different orders, and JavaScript sorts them.
  const isModule = (checker.symbolOf(type)?.flags ?? 0) & checker.flags.symbol.Namespace;
  const properties = isModule
    ? checker.properties(type).toSorted((left, right) => (left.name < right.name ? -1 : 1))
    : sortProperties(checker, checker.properties(type), form);
  return properties.flatMap((symbol): FunctionMember | [] => {
    if (!isModule && isStandard(checker, symbol)) return [];
    const declarations = declarationsOfProperty(checker, symbol);
    // Asking for the type of the tools themselves would go round in a circle.
    if (!isPublic(symbol, declarations) || declarations.some(holdsTools)) return [];
    const members = membersOf(checker, checker.typeOfSymbol(symbol));
    if (members.length === 0 || !members.every(isFunction)) return [];
    const signatures = members.flatMap(checker.callSignatures);
    const isWrapper = spreadParameters(checker, signatures[0]!) !== undefined;

    function wayFrom(start: Node): Node[] {
      const steps = wayBack(checker, start);
      const end = steps.findIndex(({ kind }) => checker.kindName(kind) === "CallExpression");
      if (end < 0) return steps;
      // What a call returns is documented where its signature is, unless it passes its arguments on to a function.
      const [inner, other] = isWrapper
        ? steps[end]!.arguments!.filter((one) => isFunction(checker.typeOfExpression(one)))
        : [];
      return [...steps.slice(0, end), ...(inner && !other ? wayFrom(inner) : [])];
    }
    return { symbol, declarations, way: declarations.flatMap(wayFrom), signatures };
  });
}

const holdsTools = ({ initializer }: Node): boolean =>
  initializer !== undefined && /^[\w$.(]*\btoolsFor\b/.test(textOf(initializer));
