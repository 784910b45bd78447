import type { Coercion } from "../../runtime/codec/general/index.js";
import type { JsonSchema, SchemaObject } from "../../runtime/core/index.js";
import { memoIn } from "../../support/index.js";
import { printLiteral } from "../emit/index.js";
import { keyCode, type Script } from "./script.js";

// The schemas that code is generated from, and how they are shipped for the runtime to interpret.

/** Generates the checks of schemas whose references lead into `root`. */
export interface Validators {
  readonly script: Script;
  readonly root: SchemaObject;
  /** Whether a member of a union may pass on a key that another skips. */
  readonly hides?: boolean;
  /** Whether issues say what their messages are made from. */
  readonly hasParams?: boolean;
}

/** Each definition is a constant of its own, so that the codecs of a file share it. */
export const rootCode = ({ script, root }: Validators): string => rootCodeIn(script, root);
const rootCodeIn = memoIn((script: Script, root: SchemaObject): string => {
  const { $defs = {}, ...rest } = root;
  const definitions = Object.entries($defs).map(
    ([name, one]) => `${keyCode(name)}:${script.constant(printLiteral(one))}`,
  );
  return script.constant(`{...${printLiteral(rest)},$defs:{${definitions}}}`);
});

/** An expression for the runtime's `General` of a schema. */
export function generalCode(validators: Validators, schema: JsonSchema, coercion?: Coercion): string {
  const { script, hides } = validators;
  const own = schema === validators.root ? rootCode(validators) : script.constant(printLiteral(schema));
  return script.constant(
    `${script.support("generally")}(${rootCode(validators)},${own},${coercion ? printLiteral(coercion) : "void 0"},${!!hides})`,
  );
}
