// What every kind of comparison works with: schemas that stand alone, and the list of findings.

export { createBundler, follow, standalone, type Bundle, type Edit, type Standalone } from "./bundle.js";
export { withPlaces, type Contracts } from "./contracts.js";
export {
  collectFindings,
  DIRECTIONS,
  type Direction,
  type Finding,
  type Findings,
  type Outcome,
  type Report,
} from "./findings.js";
export { entriesOf, itemsOf, malformed, overlap, pairs, textOf } from "./members.js";
