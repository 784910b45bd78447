import type { Parts } from "../../runtime/codec/base/index.js";
import { openingMends, type Coercion, type ReplySettings } from "../../runtime/codec/general/index.js";
import type { SchemaObject } from "../../runtime/core/index.js";
import { printLiteral } from "../emit/index.js";
import { auditorOf } from "./auditor.js";
import { builderOf } from "./builder.js";
import { mendedCode } from "./coercion.js";
import { decoderOf } from "./decoder.js";
import { rootCode } from "./document.js";
import { encoderOf } from "./encoder.js";
import { explainerOf } from "./explainer.js";
import { SCHEMAS } from "./link.js";
import { isCode } from "./memory.js";
import { twinsIn, type Prepared } from "./prepare.js";
import { functionOf, supportReachedBy, type Script, type SupportName } from "./script.js";
import { validCode } from "./validator.js";
import { verifierOf } from "./verifier.js";

export interface Order {
  readonly reading: Prepared;
  readonly writing: Prepared;
  /** The schema of the keys as the type declares them, where those are not the ones that are written. */
  readonly declared?: SchemaObject;
  readonly onlyReads: boolean;
  readonly strips: boolean;
  readonly coercion?: Coercion;
  readonly model?: ReplySettings;
}

type Functions = { readonly [Name in keyof Parts]?: string };

/** What remembers objects, or calls a conversion. */
const NEED_SESSION: readonly SupportName[] = [
  "once",
  "convertOwn",
  "isOwn",
  "distinct",
  "firstOf",
  "reusing",
  "isUnique",
  "toItems",
  "holds",
  "generally",
];

/** The expression that makes the codec or the decoder. In it, `_c` holds the call's options. */
export function assemble(order: Order): string {
  const { reading, onlyReads, strips, coercion, model } = order;
  const { validators } = reading.direction;
  const { script } = validators;
  const functions = { ...readers(order), ...(onlyReads ? {} : writers(order)) };
  const entries = entriesOf(script, functions);
  if (strips) entries.push("strips:true");
  if (!onlyReads) entries.push(`schemas:function(){return ${SCHEMAS}}`);
  if (!onlyReads && coercion && coercion !== "none") entries.push(`coerce:"${coercion}"`);
  const rootOfReplies = (): string =>
    script.define(
      `return{...${rootCode(validators)},...${printLiteral(reading.direction.schemaOf(reading.plans[0]!))}}`,
    );
  const around =
    (name: SupportName, ...settings: string[]) =>
    (parts: string) =>
      `${script.support(name)}(${[parts, ...settings]})`;
  const layers = [
    model && around("forReplies", printLiteral(model), rootOfReplies()),
    functions.audit && around("withChecks", "_c.checks"),
    coercion === "env" && around("withoutValues", printLiteral(keysIn(reading))),
    validators.hasParams && around("withMessages", "_c.messages"),
    around(onlyReads ? "createDecoder" : "createCodec"),
  ];
  return layers.reduce((parts, layer) => (layer ? layer(parts) : parts), `{${entries}}`);
}

/** The expression that makes a function which checks, strips and encodes a value. */
export function assembleEncoder({ direction, plans }: Prepared): string {
  const { validators } = direction;
  const schema = direction.schemaOf(plans[0]!);
  const entries = entriesOf(validators.script, {
    encode: encoderOf(direction, plans[0]!),
    write: builderOf({ validators, strips: true, writes: true }, schema),
    explainOutput: explainerOf({ validators, mayStrip: true, mayWrite: true }, schema),
  });
  return `${validators.script.support("createEncoder")}({${entries},strips:true})`;
}

function entriesOf(script: Script, functions: Functions): string[] {
  const pieces = script.finish();
  return Object.entries(functions).flatMap(([name, code]) => {
    if (!code) return [];
    const reached = supportReachedBy(pieces, code);
    return `${name}:${NEED_SESSION.some((one) => reached.has(one)) ? `${script.support("withSession")}(${code},_c.conversions)` : code}`;
  });
}

/** Every key that the type declares, at any depth. */
function keysIn({ plans }: Prepared): string[] {
  const fields = plans.flatMap(({ shape }) => (shape.kind === "object" ? shape.fields : []));
  return [...new Set(fields.flatMap(({ key, aliases }) => [key, ...aliases]))];
}

function readers({ reading, writing, onlyReads, strips, coercion }: Order): Functions {
  const [root, twin] = [reading.plans[0]!, writing.plans[0]!];
  const direction = { ...reading.direction, twinOf: twinsIn(writing) };
  const { validators } = direction;
  const { script } = validators;
  const schema = direction.schemaOf(root);
  const builder = { validators, strips, coercion };
  const input = mendedCode(script, coercion ? openingMends(validators.root, schema, coercion) : [], "_v");
  const opening = (walk: string | undefined): string | undefined =>
    walk && input !== "_v" ? script.define(`return ${walk}(${input},_d)`) : walk;
  const changesNothing = !strips && !coercion && !validators.hides;
  const auditor = { builder, reading: direction, writing: writing.direction, triesConversions: coercion === "env" };
  return {
    read: changesNothing
      ? script.define(`if(${validCode(validators, schema, "_v", "_d")})return _v`)
      : opening(builderOf(builder, schema)),
    decode: decoderOf(direction, root),
    // As for writing, so that the two can share their code.
    explainInput: opening(
      explainerOf({ validators, coercion, mayStrip: strips || !onlyReads, mayWrite: !onlyReads }, schema),
    ),
    verify: verifierOf(writing.direction, twin),
    audit: opening(auditorOf(auditor, root, twin)),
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
    replacer: plans.some(({ model }) => (model.kind === "annotated" ? model.inner : model).kind === "file")
      ? validators.script.support("refuseFiles")
      : undefined,
    writeStripped: builderOf({ validators, strips: true, writes: true }, schema),
    explainOutput,
    writeDeclared: ofDeclared ? builderOf({ validators: ofDeclared, strips, writes: true }, declared) : write,
    explainDeclared: ofDeclared ? explainerOf({ validators: ofDeclared }, declared) : explainOutput,
  };
}
