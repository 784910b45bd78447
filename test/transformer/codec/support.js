import * as assert from "uvu/assert";
import { compile, run } from "../../helpers/compile.js";

export function withCodec(source, options) {
  return `${source}\nimport { codecFor } from "schemafor/codec";\nexport const codec = codecFor<T>(${options ? JSON.stringify(options) : ""});\n`;
}

/** The codec of the type `T` that `source` declares. */
export function codecOf(source, options) {
  return run(withCodec(source, options)).codec;
}

export function errorsOf(source, options) {
  return compile(withCodec(source, options)).errors;
}

/** Issues as lines of path, keyword and message. */
export function lines(issues) {
  return issues?.map(({ path, keyword, message }) => `${JSON.stringify(path)} ${keyword}: ${message}`);
}

export function issuesThrownBy(action) {
  try {
    action();
  } catch (error) {
    assert.is(error.name, "CodecError", error.stack);
    return lines(error.issues);
  }
  assert.unreachable("nothing was thrown");
}

export function deepFreeze(value) {
  if (value && typeof value === "object" && !ArrayBuffer.isView(value))
    Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

/** A codec for each of some types, from one file. */
export function codecsOf(source, types, options, settings) {
  const calls = types.map((type) => `codecFor<${type}>(${options ? JSON.stringify(options) : ""})`);
  return run(`import { codecFor } from "schemafor/codec";\n${source}\nexport const codecs = [${calls}];`, settings)
    .codecs;
}

/** A copy of a value whose objects count how often they are read. */
export function counting(value, counter) {
  if (!value || typeof value !== "object" || !(Array.isArray(value) || value.constructor === Object)) return value;
  const entries = Object.entries(value).map(([key, item]) => [key, counting(item, counter)]);
  return new Proxy(Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries), {
    get(target, key) {
      if (++counter.reads > counter.limit) throw new Error(`more than ${counter.limit} reads`);
      return target[key];
    },
  });
}
