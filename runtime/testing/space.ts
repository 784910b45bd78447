import { entryOf } from "../codec/base/index.js";
import { cloneJson, isRecord, jsonEqual, type Json, type JsonSchema } from "../core/index.js";
import { documentOf, type Document } from "../document/index.js";
import {
  createSolver,
  formulaOf,
  Logic,
  shapesIn,
  type Answer,
  type Formula,
  type Kind,
  type Shape,
  type Variant,
} from "../sets/index.js";
import { NoValueError, whyEmpty } from "./empty.js";

/** In the solver's steps. */
const BUDGET = 3_000_000;

/** The values of one schema. */
export interface Space {
  readonly logic: Logic;
  readonly root: Shape;
  shapeOf(formula: Formula): Shape;
  /** What values of a shape are drawn from: those with declared keys only, unless the schema has no such value. */
  goalOf(shape: Shape | Variant): Formula;
  find(goal: Formula): Answer;
  smallest(shape: Shape | Variant, kind?: Kind): Json | undefined;
}

const spaces = new WeakMap<object, { copy: JsonSchema; space: Space }>();

/** Throws if the schema has no value. */
export function spaceOf(schema: JsonSchema): Space {
  if (!isRecord(schema)) return create(documentOf(schema));
  // A schema may have been edited since.
  if (!jsonEqual(spaces.get(schema)?.copy, schema))
    spaces.set(schema, { space: create(documentOf(schema)), copy: cloneJson(schema) });
  return spaces.get(schema)!.space;
}

function create(document: Document): Space {
  if (document.doubt)
    throw new NoValueError(`No value can be made, because ${document.doubt}. Use a plain $ref there.`);
  const logic = new Logic();
  const solver = createSolver(logic);
  const shapeOf = shapesIn(logic, false);
  const root = shapeOf(formulaOf(logic, document));
  const answers = new Map<Formula, Answer>();
  const find = (goal: Formula): Answer => entryOf(answers, goal, () => solver.find(goal, BUDGET));
  const side = find(root.written).is === "found" ? "written" : "accepted";
  if (find(root[side]).is !== "found") throw new NoValueError(whyEmpty(root, find));
  return {
    logic,
    root,
    shapeOf,
    find,
    goalOf: (shape) => shape[side],
    smallest(shape, kind) {
      const answer = find(logic.all([shape[side], kind ? logic.kind(kind) : logic.anything]));
      return answer.is === "found" ? answer.value : undefined;
    },
  };
}
