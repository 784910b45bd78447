import { isRecord, type SchemaObject } from "../../core/index.js";
import { at, inSession, within, type Parts, type Reading, type Step } from "../base/index.js";
import { coerced, inAnyCase, reshaper } from "./reshape.js";

/** What a model dialect did to the schema, and so to the model's reply. */
export interface ReplySettings {
  /** The key of the object that was put around a root that is none. */
  readonly wrapper?: string;
  readonly nulls: boolean;
  readonly anyCase?: boolean;
  readonly coerces?: boolean;
}

/** Makes a codec or a decoder read a model's reply. `rootOf` gives the schema of what it reads otherwise. */
export function forReplies<Own extends Reading & Partial<Parts>>(
  parts: Own,
  { wrapper, nulls, anyCase, coerces }: ReplySettings,
  rootOf: () => SchemaObject,
): Own {
  const { read, decode, explainInput, write, writeStripped } = parts;
  const mend = coerces ? coerced : anyCase ? inAnyCase : undefined;
  let reshape: Step | undefined;
  function opened(reply: unknown): unknown {
    const json = wrapper === undefined ? reply : isRecord(reply) ? reply[wrapper] : undefined;
    return mend || nulls ? inSession((reshape ??= reshaper(rootOf(), { mend, dropsNulls: nulls })), json) : json;
  }
  const reading: Own = { ...parts, isForModel: true, read: (reply) => read(opened(reply), 0) };
  if (wrapper === undefined)
    return { ...reading, explainInput: (reply, report) => explainInput(opened(reply), report) };

  const wrapping = (finish: Step | undefined) => (json: unknown) => {
    const copy = finish!(json, 0);
    return copy === undefined ? copy : { [wrapper]: copy };
  };
  return {
    ...reading,
    decode: decode && ((json) => at(wrapper, decode, json, -1)),
    explainInput: (reply, report) => within(wrapper, explainInput, opened(reply), report),
    write: wrapping(write),
    writeStripped: wrapping(writeStripped),
  };
}
