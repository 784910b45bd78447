import { entryOf } from "../codec/base/index.js";
import { prefixOf, rulesAtIndex } from "./arrays.js";
import { casesIn, leavesOf, type Case } from "./cases.js";
import { having, kindOf, type Formula, type Kind, type Scalar } from "./formula.js";
import { holds } from "./holds.js";
import { admits, kindsIn } from "./kinds.js";
import type { Logic } from "./logic.js";
import { namesIn, rulesAtKey } from "./objects.js";

/** The values at one place, laid out as a person thinks of them. */
export interface Shape {
  readonly accepted: Formula;
  /** The accepted values whose objects, at any depth, have only the keys that are declared for them. */
  readonly written: Formula;
  variants(): readonly Variant[];
}

/** One member of a union, or all of a shape that has none. */
export interface Variant {
  readonly accepted: Formula;
  readonly written: Formula;
  readonly leaves: readonly Formula[];
  readonly names: readonly string[];
  readonly required: ReadonlySet<string>;
  member(key: string): Shape;
  /** The keys that are declared by a pattern or as "all others". */
  readonly families: readonly { readonly keys: Formula; readonly shape: Shape }[];
  /** How many items have shapes of their own. */
  readonly prefix: number;
  item(index: number): Shape;
}

/** Gives the shape of a formula. Unless it `keepsConditions`, each outcome of an `if` is a variant. */
export function shapesIn(logic: Logic, keepsConditions: boolean): (formula: Formula) => Shape {
  const casesOf = casesIn(keepsConditions);
  const shapes = new Map<string, Shape>();

  /** What is `possible` applies under some condition. It refuses nothing here, but its keys count as declared. */
  function shapeOf(sure: readonly Formula[], possible: readonly Formula[]): Shape {
    const accepted = logic.all(sure);
    const hints = [...new Set(possible)].filter((hint) => !sure.includes(hint));
    return entryOf(shapes, `${accepted.id} ${hints.map(({ id }) => id).sort()}`, () => {
      let variants: Variant[] | undefined;
      const shape: Shape = {
        accepted,
        written:
          accepted !== logic.anything && (admits(accepted, "object") || admits(accepted, "array"))
            ? logic.all([
                accepted,
                logic.later(() => urgent(logic.any(shape.variants().map(({ written }) => written)))),
              ])
            : accepted,
        variants: () =>
          (variants ??= casesOf(accepted)
            .map((one) => variantOf(accepted, one, hints))
            .filter((variant) => kindsIn(variant.accepted).length > 0)),
      };
      return shape;
    });
  }

  function variantOf(whole: Formula, { chosen, leaves }: Case, hints: readonly Formula[]): Variant {
    const accepted = logic.all([...chosen, whole]);
    const possible = [...having("any", leaves), ...hints].flatMap((hint) => leavesOf(hint, true));
    const known = [...leaves, ...possible];
    const declaring = (rules: readonly Formula[]) => having("members", rules).filter(({ of }) => of !== logic.nothing);
    const [names, prefix] = [namesIn(known), prefixOf(known)];
    const members = new Map<string, Shape>();
    const member = (key: string): Shape =>
      entryOf(members, key, () => shapeOf(rulesAtKey(leaves, key), rulesAtKey(possible, key)));
    const item = (index: number): Shape =>
      shapeOf(rulesAtIndex(leaves, index), [
        ...rulesAtIndex(possible, index),
        ...having("contains", known).map(({ of }) => of),
      ]);
    const allFamilies = declaring(known);
    const families = declaring(leaves).map(({ keys, of }) => ({
      keys,
      shape: shapeOf(
        [of],
        allFamilies.map((family) => family.of),
      ),
    }));

    function declaredOnly(): Formula {
      const unnamed = logic.not(logic.values(names));
      const undeclared = logic.all([unnamed, ...allFamilies.map(({ keys }) => logic.not(keys))]);
      // An object of which nothing is declared, as that of `unknown`, may have any key.
      // So may one that needs more keys than are declared.
      const needsMore = having("size", leaves).some(
        ({ on, side, limit }) => on === "object" && side === "min" && limit > names.length,
      );
      const isLaidOut = families.length > 0 || (!needsMore && leaves.some(({ op }) => op === "properties"));
      const forObjects = (): Formula[] => [
        logic.properties(names.map((name) => [name, member(name).written])),
        ...families.map(({ keys, shape }) => logic.members(logic.all([keys, unnamed]), shape.written)),
        isLaidOut ? logic.members(undeclared, logic.nothing) : logic.anything,
      ];
      const forArrays = (): Formula[] =>
        Array.from({ length: prefix + 1 }, (_, i) => logic.items(i, i < prefix ? i + 1 : Infinity, item(i).written));
      return logic.all([
        ...(admits(accepted, "object") ? forObjects() : []),
        ...(admits(accepted, "array") ? forArrays() : []),
      ]);
    }

    const required = new Set(having("required", leaves).flatMap((rule) => rule.names));
    const written = logic.all([accepted, logic.later(declaredOnly)]);
    return { accepted, written, leaves, names, required, member, families, prefix, item };
  }

  return (formula) => shapeOf([formula], []);
}

function urgent(formula: Formula): Formula {
  if (formula.op === "any") formula.isUrgent = true;
  return formula;
}

/** All the values of a variant, or those of one kind, if it lists them. */
export function listedIn({ accepted, leaves }: Variant, kind?: Kind): Scalar[] | undefined {
  const [list] = having("values", leaves);
  return list && [...list.values].filter((value) => (!kind || kindOf(value) === kind) && holds(accepted, value));
}

/** The rules that judge a value of this kind as a whole, and not by its keys or items. */
export function ownRules({ leaves }: Variant, kind: Kind): Formula[] {
  return leaves.filter((leaf) =>
    "on" in leaf
      ? leaf.on === kind && !/^(?:required|properties|members|items)$/.test(leaf.op)
      : leaf.op !== "note" && leaf.op !== "kind",
  );
}
