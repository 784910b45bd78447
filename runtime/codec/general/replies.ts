import { isRecord, type SchemaObject } from "../../core/index.js";
import { at, inSession, within, type Explain, type Parts, type Reading, type Step } from "../base/index.js";
import { reshaper } from "./reshape.js";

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
  const { read, decode, explainInput, verify, audit, write, writeStripped } = parts;
  const reshaping = coerces ? ({ coercion: "query" } as const) : { anyCase };
  let reshape: Step | undefined;
  function opened(reply: unknown): unknown {
    const json = wrapper === undefined ? reply : isRecord(reply) ? reply[wrapper] : undefined;
    return coerces || anyCase || nulls
      ? inSession((reshape ??= reshaper(rootOf(), { ...reshaping, dropsNulls: nulls })), json)
      : json;
  }
  const inside =
    (explain: Explain | undefined, open: (value: unknown) => unknown): Explain =>
    (value, report) =>
      wrapper === undefined ? explain?.(open(value), report) : within(wrapper, explain, open(value), report);
  const reading: Own = {
    ...parts,
    isForModel: true,
    read: (reply) => read(opened(reply), 0),
    explainInput: inside(explainInput, opened),
    audit: inside(audit, opened),
    verify: inside(verify, (value) => value),
  };
  if (wrapper === undefined) return reading;

  const wrapping = (finish: Step | undefined) => (json: unknown) => {
    const copy = finish!(json, 0);
    return copy === undefined ? copy : { [wrapper]: copy };
  };
  return {
    ...reading,
    decode: decode && ((json) => at(wrapper, decode, json, -1)),
    write: wrapping(write),
    writeStripped: wrapping(writeStripped),
  };
}
