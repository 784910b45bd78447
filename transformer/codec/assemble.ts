import type { Parts } from "../../runtime/codec/base/index.js";
import type { ReplySettings } from "../../runtime/codec/general/index.js";
import type { SchemaObject } from "../../runtime/core/index.js";
import { printLiteral } from "../emit/index.js";
import { builderOf } from "./builder.js";
import { decoderOf } from "./decoder.js";
import { rootCode } from "./document.js";
import { encoderOf } from "./encoder.js";
import { explainerOf } from "./explainer.js";
import { SCHEMAS } from "./link.js";
import { isCode } from "./memory.js";
import { twinsIn, type Prepared } from "./prepare.js";
import { functionOf, supportReachedBy, type SupportName } from "./script.js";
import { validCode } from "./validator.js";

export interface Order {
  readonly reading: Prepared;
  readonly writing: Prepared;
  /** The schema of the keys as the type declares them, where those are not the ones that are written. */
  readonly declared?: SchemaObject;
  readonly onlyReads: boolean;
  readonly strips: boolean;
  readonly coerces: boolean;
  readonly model?: ReplySettings;
}

type Functions = { readonly [Name in keyof Parts]?: string };

/** What remembers objects, or calls a conversion. */
const NEED_SESSION: readonly SupportName[] = [
  "once",
  "convertOwn",
  "isOwn",
  "distinct",
  "reusing",
  "isUnique",
  "holds",
  "generally",
];

/** The expression that makes the codec or the decoder. In it, `_c` holds the user's conversions. */
export function assemble(order: Order): string {
  const { reading, onlyReads, strips, model } = order;
  const { validators } = reading.direction;
  const { script } = validators;
  const functions = { ...readers(order), ...(onlyReads ? {} : writers(order)) };
  const pieces = script.finish();
  const entries = Object.entries(functions).flatMap(([name, code]) => {
    if (!code) return [];
    const reached = supportReachedBy(pieces, code);
    return `${name}:${NEED_SESSION.some((one) => reached.has(one)) ? `${script.support("withSession")}(${code},_c)` : code}`;
  });
  const own = `{${[...entries, ...(strips ? ["strips:true"] : []), ...(onlyReads ? [] : [`schemas:function(){return ${SCHEMAS}}`])]}}`;
  const rootOfReplies = (): string =>
    script.define(
      `return{...${rootCode(validators)},...${printLiteral(reading.direction.schemaOf(reading.plans[0]!))}}`,
    );
  const parts = model ? `${script.support("forReplies")}(${own},${printLiteral(model)},${rootOfReplies()})` : own;
  return `${script.support(onlyReads ? "createDecoder" : "createCodec")}(${parts})`;
}

function readers({ reading, writing, onlyReads, strips, model, ...order }: Order): Functions {
  const { direction, plans } = reading;
  const { validators } = direction;
  const schema = direction.schemaOf(plans[0]!);
  // A reply is coerced while it is reshaped.
  const coerces = order.coerces && !model;
  const changesNothing = !strips && !coerces && !validators.hides;
  return {
    read: changesNothing
      ? validators.script.define(`if(${validCode(validators, schema, "_v", "_d")})return _v`)
      : builderOf({ validators, strips, coerces }, schema),
    decode: decoderOf({ ...direction, twinOf: twinsIn(writing) }, plans[0]!),
    // As for writing, so that the two can share their code.
    explainInput: explainerOf({ validators, coerces, mayStrip: strips || !onlyReads, mayWrite: !onlyReads }, schema),
  };
}

function writers({ writing: { direction, plans }, declared, strips }: Order): Functions {
  const { validators } = direction;
  const schema = direction.schemaOf(plans[0]!);
  const write = builderOf({ validators, strips, writes: true }, schema);
  const explainOutput = explainerOf({ validators, mayStrip: true, mayWrite: true }, schema);
  const ofDeclared = declared && { ...validators, root: declared };
  return {
    is: functionOf(validators.script, isCode(direction, plans[0]!, "_v", "_d")),
    encode: encoderOf(direction, plans[0]!),
    write,
    writeStripped: builderOf({ validators, strips: true, writes: true }, schema),
    explainOutput,
    writeDeclared: ofDeclared ? builderOf({ validators: ofDeclared, strips, writes: true }, declared) : write,
    explainDeclared: ofDeclared ? explainerOf({ validators: ofDeclared }, declared) : explainOutput,
  };
}
