import { kindOf, KINDS, type Formula, type Kind } from "./formula.js";

// Sets of kinds are bit masks, since every step of a search asks for them.

const EVERY_KIND = (1 << KINDS.length) - 1;
const bitOf = (kind: Kind): number => 1 << KINDS.indexOf(kind);

/** False only if the formula surely has no value of that kind. */
export function admits(formula: Formula, kind: Kind): boolean {
  return (admitted(formula) & bitOf(kind)) !== 0;
}

export function kindsIn(formula: Formula): Kind[] {
  return KINDS.filter((kind) => admits(formula, kind));
}

const admitted = (formula: Formula): number => (formula.kinds ??= findAdmitted(formula));
const refused = (formula: Formula): number => (formula.refusedKinds ??= findRefused(formula));

function findAdmitted(formula: Formula): number {
  switch (formula.op) {
    case "all":
      return formula.parts.reduce((mask, part) => mask & admitted(part), EVERY_KIND);
    case "any":
      return formula.parts.reduce((mask, part) => mask | admitted(part), 0);
    case "not":
      return refused(formula.of);
    case "later":
      return admitted(formula.get());
    case "kind":
      return bitOf(formula.kind);
    case "values":
      return [...formula.values].reduce<number>((mask, value) => mask | bitOf(kindOf(value)), 0);
    default:
      return EVERY_KIND;
  }
}

/** The kinds of which the formula may refuse a value. */
function findRefused(formula: Formula): number {
  switch (formula.op) {
    case "all":
      return formula.parts.reduce((mask, part) => mask | refused(part), 0);
    case "any":
      return formula.parts.reduce((mask, part) => mask & refused(part), EVERY_KIND);
    case "not":
      return admitted(formula.of);
    case "later":
      return refused(formula.get());
    case "kind":
      return EVERY_KIND & ~bitOf(formula.kind);
    case "values":
      return EVERY_KIND;
    case "note":
      return 0;
    default:
      return bitOf(formula.on);
  }
}
