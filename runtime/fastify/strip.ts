import {
  createDecoder,
  entryOf,
  inSession,
  MAX_DEPTH,
  target,
  tooDeep,
  type Codec,
  type Step,
} from "../codec/base/index.js";
import { coercer, generally, taggingOf, variantsOf } from "../codec/general/index.js";
import { isRecord, setOwn, type JsonSchema, type SchemaObject } from "../core/index.js";
import { markedDocumentOf, partsOfCodec } from "./codecs.js";

/** A codec's `tryDecode`, as it would be with `unknownKeys: "strip"`. Generated code for it would cost every bundle. */
export function strippingDecode(codec: Codec<unknown>): Codec<unknown>["tryDecode"] {
  const parts = partsOfCodec(codec);
  if (!parts) throw new Error("stripBodies needs a codec from this release of schemafor. Install only one copy of it.");
  if (parts.strips) return codec.tryDecode;
  const { base, variants } = parts.schemas();
  const strip = stripperOf(variants.marked && !parts.isForModel ? markedDocumentOf(codec) : base);
  // Until they are read, a union's tags, a form's keys (`a[0].b`) and a model's wrapper are not those of the schema.
  const mend = parts.coerce || variants.marked ? coercer(markedDocumentOf(codec), parts.coerce ?? "none") : keep;
  const strips = !parts.isForModel;
  function read(json: unknown): unknown {
    let value = parts!.read(json, 0);
    // A closed object is valid only once it is stripped.
    if (value === undefined && strips) value = parts!.read(inSession(strip, inSession(mend, json)), 0);
    return inSession(strip, value);
  }
  return createDecoder({ ...parts, read, strips }).tryDecode;
}

const NEEDS_INTERPRETER =
  /^(?:allOf|anyOf|oneOf|\$ref|if|then|else|prefixItems|patternProperties|dependentSchemas|unevaluated\w+)$/;

const keep: Step = (value) => value;

/** Has a function for each object, list and tagged union. They copy only what loses a key. */
function stripperOf(root: SchemaObject): Step {
  const steps = new Map<JsonSchema, Step>();
  const stepOf = (schema: JsonSchema): Step => entryOf(steps, schema, () => create(schema));
  const isScalar = ({ type, enum: values }: SchemaObject): boolean =>
    type ? [type].flat().every((one) => one !== "object" && one !== "array") : !!values;

  function create(schema: JsonSchema): Step {
    if (typeof schema === "boolean" || variantsOf(root, schema).every(isScalar)) return keep;
    const special = Object.keys(schema).filter((keyword) => NEEDS_INTERPRETER.test(keyword));
    const types = [schema.type ?? []].flat().filter((type) => type === "object" || type === "array");
    if (special.length === 0 && types.length === 1)
      return types[0] === "array" ? forList(stepOf((schema.items ?? true) as JsonSchema)) : forObject(schema);
    if (special.length === 1 && !schema.type && !schema.properties && !schema.items) {
      const step = schema.$ref ? forReference(schema.$ref) : forUnion(schema.anyOf ?? schema.oneOf ?? []);
      if (step) return step;
    }
    const { shape } = generally(root, schema);
    return (value, depth) => shape(value, depth, true);
  }

  function forReference(ref: string): Step {
    let step: Step | undefined;
    return (value, depth) => (depth > MAX_DEPTH ? tooDeep() : (step ??= stepOf(target(root, ref)))(value, depth));
  }

  function forUnion(members: readonly JsonSchema[]): Step | undefined {
    const containers = members.filter((member) => !variantsOf(root, member).every(isScalar));
    if (containers.length === 1) return stepOf(containers[0]!);
    const tagging = taggingOf(root, containers);
    if (!tagging) return undefined;
    const byTag = new Map(tagging.members.flatMap(({ branch, tags }) => tags.map((tag) => [tag, stepOf(branch)])));
    return (value, depth) => (isRecord(value) ? (byTag.get(value[tagging.key]) ?? keep)(value, depth) : value);
  }

  function forObject({ properties = {}, required = [], additionalProperties }: SchemaObject): Step {
    const other = additionalProperties ? stepOf(additionalProperties) : undefined;
    const named = new Map(required.map((key) => [key, other ?? keep]));
    for (const [key, inner] of Object.entries(properties)) named.set(key, stepOf(inner));
    return (value, depth) => {
      if (!isRecord(value)) return value;
      const keys = Object.keys(value);
      let copy: Record<string, unknown> | undefined;
      for (let i = 0; i < keys.length; i++) {
        const key = keys[i]!;
        const step = named.get(key) ?? other;
        if (step === keep && !copy) continue;
        const item = step?.(value[key], depth + 1);
        if (!copy && step && item === value[key]) continue;
        if (!copy) {
          copy = {};
          for (let before = 0; before < i; before++) setOwn(copy, keys[before]!, value[keys[before]!]);
        }
        if (step) setOwn(copy, key, item);
      }
      return copy ?? value;
    };
  }

  return stepOf(root);
}

function forList(step: Step): Step {
  if (step === keep) return keep;
  return (value, depth) => {
    if (!Array.isArray(value)) return value;
    let copy: unknown[] | undefined;
    for (let i = 0; i < value.length; i++) {
      const item = step(value[i], depth + 1);
      if (item !== value[i]) (copy ??= value.slice())[i] = item;
    }
    return copy ?? value;
  };
}
