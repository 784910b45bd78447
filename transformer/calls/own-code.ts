import { membersOf, shapeOf, siteOf, sourceOf, type Node, type Type } from "../compiler/index.js";
import { alternatives, formOfType, typeDeclarations, typeOfForm, type Form, type FormChecker } from "../forms/index.js";
import { error, type Problem } from "../model/index.js";
import type { CheckedType, ConvertedType } from "../read/index.js";
import { conversionsIn } from "./conversions.js";
import { referenceIn, valuesIn, type Known, type OptionNamed } from "./listed.js";

/** The options of a codec that are functions, and so no constants. */
export const CODE_OPTIONS = ["conversions", "checks", "messages"];

export const COMPILED_ELSEWHERE = error(
  "bad-option",
  "A DerivedCodec was compiled without these checks or messages, so they would never run. Let the caller make the codec with codecFor, and pass that.",
);

export interface OwnCode {
  readonly conversions: readonly ConvertedType[];
  readonly checks: readonly CheckedType[];
  readonly hasMessages: boolean;
}

/** `place` is where the options are given. */
export function ownCodeIn(
  checker: FormChecker,
  optionNamed: OptionNamed,
  place: Node,
): { own: OwnCode; problems: Problem[] } {
  const problems: Problem[] = [];
  const listed = (name: string): Known[] => {
    const option = optionNamed(`${name}s`);
    const values = option ? valuesIn(checker, option, place) : [];
    const message = `The build must see which ${name} is which. List them in the call, or in an array that is declared \`as const\`.`;
    if (!values) problems.push(error("bad-option", message));
    return values ?? [];
  };
  const converted = conversionsIn(checker, listed("conversion"));
  const checks = listed("check").flatMap((known) => {
    const checked = checkedBy(checker, known, place);
    if (!checked) problems.push(error("bad-option", UNNAMED, siteOf(known.node)));
    return checked ?? [];
  });
  const own = { conversions: converted.conversions, checks, hasMessages: optionNamed("messages") !== undefined };
  return { own, problems: [...problems, ...converted.problems] };
}

const UNNAMED =
  "A check is for an object type, or a type that has a name. Declare one, as in type Password = string or type Passwords = Password[], and write check<Password>(…).";

function checkedBy(checker: FormChecker, known: Known, place: Node): CheckedType | undefined {
  const isOurs = shapeOf(checker, known.type) === "object" && checker.symbolOf(known.type)?.name === "Check";
  const [type] = isOurs ? checker.typeArguments(known.type) : [];
  if (!type) return undefined;
  const formIn = (reading: FormChecker): Form => {
    const written = referenceIn(reading, known)?.args[0];
    return written && (typeOfForm(reading, written) ?? type) === type ? written : formOfType(reading, type);
  };
  const form = formIn(checker);
  const declaration = declarationOf(checker, form);
  const isGeneric = "args" in form && form.args.length > 0;
  const members = membersOf(checker, type);
  const isObject = members.some((member) => /^(?:object|intersection|array|tuple)$/.test(shapeOf(checker, member)));
  const isDistinct =
    declaration && !isGeneric ? !isForgotten(checker, form, type) : !holdsNamedPrimitive(checker, form);
  const isKnownByType = isObject && isDistinct && (members.length === 1 || form.kind === "alias");
  if (!isKnownByType && (!declaration || isGeneric)) return undefined;
  const { node } = known;
  return {
    type,
    form: formIn,
    [isGeneric ? "generic" : "declaration"]: declaration && { file: sourceOf(declaration).file, pos: declaration.pos },
    isKnownByType,
    site: siteOf(node),
    isInCall: node.parent.parent?.parent === place && place.parent !== undefined,
  };
}

/** The checker cannot tell `type Birthday = Date` from any other `Date`. */
function isForgotten(checker: FormChecker, form: Form, type: Type): boolean {
  const remembered = formOfType(checker, type);
  return form.kind === "alias" && !(remembered.kind === "alias" && remembered.symbol === form.symbol);
}

/** Nor can it tell `Password[]` from any other list of strings. */
function holdsNamedPrimitive(checker: FormChecker, form: Form): boolean {
  const holds = (inner: Form): boolean => holdsNamedPrimitive(checker, inner);
  if (form.kind === "alias" && form.args.length === 0)
    return alternatives(checker, form).every(({ kind }) => kind === "keyword");
  if (form.kind === "array") return holds(form.element);
  if (form.kind === "tuple") return form.elements.some((element) => holds(element.form));
  return ("args" in form ? form.args : "parts" in form ? form.parts : []).some(holds);
}

function declarationOf(checker: FormChecker, form: Form): Node | undefined {
  if (form.kind !== "alias" && form.kind !== "reference") return undefined;
  const [declaration] =
    form.kind === "alias"
      ? [form.declaration]
      : [...typeDeclarations(checker, form.symbol), ...checker.declarations(form.symbol)];
  return declaration && !checker.isLibraryFile(sourceOf(declaration).file) ? declaration : undefined;
}
