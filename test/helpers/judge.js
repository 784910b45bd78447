import Ajv2020 from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import * as assert from "uvu/assert";

/** One for each class checks schemas against their meta-schema, which costs far more to compile than they do. */
const metaJudges = new Map();

/** Compiles under Ajv's default strict mode. Only `x-` keys are declared to it. */
export function validatorOf(schema, Ajv = Ajv2020, options = {}) {
  if (!metaJudges.has(Ajv)) metaJudges.set(Ajv, addFormats(new Ajv({ logger: false })));
  if (options.validateSchema !== false) metaJudges.get(Ajv).validateSchema(schema, true);
  const ajv = addFormats(new Ajv({ logger: false, code: { optimize: false }, ...options, validateSchema: false }));
  for (const key of new Set(JSON.stringify(schema).match(/(?<=")x-[\w-]+(?=":)/g))) ajv.addKeyword(key);
  return ajv.compile(schema);
}

export function assertVerdicts(validate, { accepts = [], rejects = [] }) {
  for (const value of accepts) assert.ok(validate(value), `rejects ${JSON.stringify(value)}`);
  for (const value of rejects) assert.not.ok(validate(value), `accepts ${JSON.stringify(value)}`);
}

/** Ajv's bookkeeping for `unevaluated…` throws on some schemas that do not even use those keywords. */
export class UntrackedAjv extends Ajv2020 {
  constructor(options) {
    super(options);
    this.opts.unevaluated = false;
  }
}
