import type { Ajv2020, ValidateFunction } from "ajv/dist/2020.js";
import type { SchemaObject } from "../../runtime/core/index.js";

// Ajv takes a tenth of a second to load, so it is loaded only for a build that has something to ask it.

function createAjv(): Ajv2020 {
  const { Ajv2020: Ajv } = require("ajv/dist/2020.js") as typeof import("ajv/dist/2020.js");
  const ajv = new Ajv({
    strict: false,
    logger: false,
    validateSchema: false,
    ownProperties: true,
    inlineRefs: false,
    code: { optimize: false },
  });
  (require("ajv-formats") as typeof import("ajv-formats").default)(ajv);
  (require("../../runtime/codec/index.js") as typeof import("../../runtime/codec/index.js")).useOwnChecks(ajv);
  return ajv;
}

let metaJudge: Ajv2020 | undefined;

/** What makes a schema invalid under 2020-12, if anything. */
export function schemaFault(schema: SchemaObject): string | undefined {
  metaJudge ??= createAjv();
  if (metaJudge.validateSchema({ ...schema, $schema: undefined })) return undefined;
  const [{ instancePath, message } = { instancePath: "", message: "" }] = metaJudge.errors ?? [];
  return `${instancePath.slice(1)} ${message}`;
}

/** Returns a function that says why one of the schemas in `$defs` rejects a value, if it does. */
export function valueJudge($defs: Record<string, SchemaObject>): (name: string, value: unknown) => string | undefined {
  // No stated value is a file, whose type Ajv does not know.
  const withoutFiles = (key: string, value: unknown): unknown =>
    key === "type" && [value].flat().some((type) => type === "File" || type === "Blob") ? "null" : value;
  const ajv = createAjv().addSchema(JSON.parse(JSON.stringify({ $defs }, withoutFiles)), "document");
  return (name, value) => {
    let validate: ValidateFunction;
    try {
      validate = ajv.getSchema(`document#/$defs/${name}`)!;
    } catch (failure) {
      // What another file accepts is not known here.
      if ("missingRef" in (failure as object)) return undefined;
      throw failure;
    }
    if (validate(value)) return undefined;
    const { instancePath, message } = validate.errors!.at(-1)!;
    return `${instancePath || "it"} ${message}`;
  };
}
