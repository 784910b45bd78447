import Ajv07 from "ajv";
import Ajv2019 from "ajv/dist/2019.js";
import Ajv2020 from "ajv/dist/2020.js";
import Ajv04 from "ajv-draft-04";
import addFormats from "ajv-formats";
import { toStrictJsonSchema } from "openai/lib/transform";
import { convert } from "schemafor";
import * as assert from "uvu/assert";

/** Ajv knows `nullable`, so its draft-04 class can judge OpenAPI 3.0. */
const CLASSES = { "draft-2019-09": Ajv2019, "draft-07": Ajv07, "draft-04": Ajv04, "openapi-3.0": Ajv04 };
const OPENAPI_KEYWORDS = ["components", "discriminator", "example", "deprecated", "readOnly", "writeOnly"];
const instances = new Map();

/** Compiles in the dialect's Ajv class, which first checks the meta-schema. Instances are kept, as they cost. */
export function validatorIn(dialect, schema, options = {}) {
  const key = dialect + JSON.stringify(options);
  if (!instances.has(key)) {
    instances.set(
      key,
      addFormats(new (CLASSES[dialect] ?? Ajv2020)({ logger: false, code: { optimize: false }, ...options })),
    );
  }
  const ajv = instances.get(key);
  const extensions = JSON.stringify(schema).match(/(?<=")x-[\w-]+(?=":)/g) ?? [];
  for (const keyword of [...extensions, ...(dialect.startsWith("openapi") ? OPENAPI_KEYWORDS : [])]) {
    if (!ajv.RULES.keywords[keyword]) ajv.addKeyword(keyword);
  }
  try {
    return ajv.compile(schema);
  } finally {
    ajv.removeSchema(schema);
  }
}

export function converted(schema, dialect, options) {
  const warnings = [];
  return { schema: convert(schema, dialect, { ...options, onWarning: (note) => warnings.push(note) }), warnings };
}

/** The SDK mends what it can, so a schema only passes if it comes back unchanged. */
export function assertStrictForOpenAi(schema) {
  assert.is(JSON.stringify(toStrictJsonSchema(schema)), JSON.stringify(schema));
}
