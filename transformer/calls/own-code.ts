import { membersOf, shapeOf, siteOf, sourceOf, type Node } from "../compiler/index.js";
import { formOfType, typeDeclarations, typeOfForm, type Form, type FormChecker } from "../forms/index.js";
import { error, type Problem } from "../model/index.js";
import type { CheckedType, ConvertedType } from "../read/index.js";
import { conversionsIn } from "./conversions.js";
import { referenceIn, valuesIn, type Known, type OptionNamed } from "./listed.js";

/** The options of a codec that are functions, and so no constants. */
export const CODE_OPTIONS = ["conversions", "checks", "messages"];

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
  "A check is for an object type, or a type that has a name. Declare one, as in type Password = string, and write check<Password>(…).";

function checkedBy(checker: FormChecker, known: Known, place: Node): CheckedType | undefined {
  const isOurs = shapeOf(checker, known.type) === "object" && checker.symbolOf(known.type)?.name === "Check";
  const [type] = isOurs ? checker.typeArguments(known.type) : [];
  if (!type) return undefined;
  const written = referenceIn(checker, known)?.args[0];
  const form = written && (typeOfForm(checker, written) ?? type) === type ? written : formOfType(checker, type);
  const declaration = declarationOf(checker, form);
  const members = membersOf(checker, type);
  const isObject = members.some((member) => /^(?:object|intersection|array|tuple)$/.test(shapeOf(checker, member)));
  const isKnownByType = isObject && (members.length === 1 || form.kind === "alias");
  if (!declaration && !isKnownByType) return undefined;
  const { node } = known;
  return {
    type,
    declaration: declaration && { file: sourceOf(declaration).file, pos: declaration.pos },
    isKnownByType,
    site: siteOf(node),
    isInCall: node.parent.parent?.parent === place && place.parent !== undefined,
  };
}

function declarationOf(checker: FormChecker, form: Form): Node | undefined {
  if ((form.kind !== "alias" && form.kind !== "reference") || form.args.length > 0) return undefined;
  const [declaration] =
    form.kind === "alias"
      ? [form.declaration]
      : [...typeDeclarations(checker, form.symbol), ...checker.declarations(form.symbol)];
  return declaration && !checker.isLibraryFile(sourceOf(declaration).file) ? declaration : undefined;
}
