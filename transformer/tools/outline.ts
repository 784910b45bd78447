import type { Options } from "../../runtime/core/index.js";
import type { Form, ObjectForm, Outline } from "../../runtime/tools/base/index.js";
import { cached } from "../../support/index.js";
import {
  createLowering,
  innerModel,
  isLeftOut,
  leavesOf,
  wireModel,
  type Lowering,
  type Source,
} from "../lower/index.js";
import { error, reachableModels, Refusal, type Model, type ObjectModel } from "../model/index.js";

const WIRE_HAS_TO_JSON =
  "A conversion's wire type has toJSON(), or extends a built-in, and what `encode` gives is written as it is. Let `encode` give plain data.";

/** A type under `@with` may have no end, since nothing else reads it. */
const MAX_REPLACED = 2000;
const TOO_LARGE =
  "A type whose schema is replaced is too large to search for toJSON() and private fields. Give it a conversion, or return plain data.";

/** Where a result has a `toJSON()` to call or a private field to drop; `undefined` if nowhere. */
export function outlineOf(source: Source, result: Model, options: Options): Outline | undefined {
  const lowering = createLowering(source, { ...options, contract: "serialize", isOfCodec: true }, new Set());
  const places: Form[][] = [];
  const unfinished: (() => void)[] = [];
  const [converted, replaced] = [new Map<Model, number>(), new Map<Model, number>()];
  const add = (make: () => Form[]): number => {
    const place = places.push([]) - 1;
    unfinished.push(() => (places[place] = make()));
    return place;
  };

  /** Where a schema `isReplaced`, the encoder converts nothing. */
  function placeOf(model: Model, isReplaced: boolean): number {
    if (replaced.size > MAX_REPLACED) throw new Refusal(error("not-a-tool", TOO_LARGE));
    return cached(isReplaced ? replaced : converted, model, () => add(() => formsOf(model, isReplaced)));
  }

  function formsOf(root: Model, isReplaced: boolean): Form[] {
    const inner = (model: Model): number => placeOf(model, isReplaced);
    return membersOf(lowering, root).flatMap((model): Form | Form[] => {
      switch (model.kind) {
        case "annotated":
          return formsOf(model.inner, true);
        case "intersection":
          return model.members.flatMap((member) => formsOf(member, isReplaced));
        case "toJSON":
          if (model.conversion === undefined || isReplaced)
            return { kind: "toJSON", gives: inner(innerModel(lowering, model)!) };
          if (hasToJson(source, model.inner)) throw new Refusal(error("not-a-tool", WIRE_HAS_TO_JSON));
          return { kind: "conversion", index: model.conversion };
        case "builtin":
          if (isReplaced) return { kind: "toJSON", gives: add(() => []) };
          return { kind: "builtin", name: model.name === "Buffer" ? "Uint8Array" : model.name };
        case "array":
        case "set":
          return { kind: "list", leading: [], others: [inner(model.element)] };
        case "tuple":
          return {
            kind: "list",
            leading: model.leading.map(inner),
            others: [model.rest ?? [], model.trailing].flat().map(inner),
          };
        case "map":
          return { kind: "map", key: inner(model.key), value: inner(model.value) };
        case "object": {
          const form = objectForm(lowering, model, inner);
          return model.givesItself ? { kind: "toJSON", gives: add(() => [form]) } : form;
        }
        default:
          return [];
      }
    });
  }

  placeOf(result, false);
  for (const finish of unfinished) finish();
  const matters = (form: Form): boolean => form.kind === "toJSON" || (form.kind === "object" && !!form.privates);
  return places.flat().some(matters) ? places : undefined;
}

/** The members of a type's unions, as they are in memory. */
function membersOf(lowering: Lowering, root: Model): Model[] {
  const isWrittenAsOther = (model: Model): boolean =>
    model.kind === "toJSON" || (model.kind === "annotated" && wireModel(lowering, model) !== model.inner);
  return leavesOf(lowering, root, isWrittenAsOther).map(({ model }) => model);
}

function objectForm(lowering: Lowering, object: ObjectModel, placeOf: (model: Model) => number): ObjectForm {
  const properties = object.properties.map((property) => {
    const { name, model } = property;
    const optional = property.optional || undefined;
    if (isLeftOut(lowering, property)) return { name, optional };
    const tags = membersOf(lowering, model).map((one) => (one.kind === "literal" ? one.value : undefined));
    return { name, optional, tags: tags.includes(undefined) ? undefined : tags, place: placeOf(model) };
  });
  const others = object.indexes.map(({ value }) => placeOf(value));
  return { kind: "object", properties, others, privates: object.privates };
}

function hasToJson({ definitions }: Source, root: Model): boolean {
  return [...reachableModels(definitions, root)].some((model) =>
    model.kind === "toJSON"
      ? model.conversion === undefined && !model.isBuffer
      : model.kind === "object" && model.givesItself,
  );
}
