import { isRecord } from "../../../runtime/core/index.js";
import { memberOf } from "../../../runtime/values/index.js";
import { descend, type Located } from "../../../typegen/documents/index.js";
import { entriesOf, itemsOf, textOf, type Bundle, type Standalone } from "../base/index.js";
import type { Body, Content, Field, Response } from "./model.js";
import { isSet, type Reader } from "./reader.js";

const FORM = "application/x-www-form-urlencoded";

/** What a parameter of OpenAPI 2 has besides the keywords of its schema. */
const OF_PARAMETER = ["name", "in", "required", "description", "collectionFormat", "allowEmptyValue"];

/** OpenAPI 2's `collectionFormat`, in the words of 3. */
const STYLES: Readonly<Record<string, string>> = {
  multi: "form, exploded",
  ssv: "spaceDelimited",
  pipes: "pipeDelimited",
  tsv: "tabDelimited",
};

function keywordsOf({ value }: Located): object {
  return Object.fromEntries(Object.entries(value as object).filter(([key]) => !OF_PARAMETER.includes(key)));
}

/** Whether a schema is seen to admit neither lists nor objects. */
function isScalar({ schema }: Standalone): boolean {
  const ref = memberOf(schema, "$ref");
  const own = typeof ref === "string" ? memberOf(memberOf(schema, "$defs"), ref.replace(/^.*\//, "")) : schema;
  return [memberOf(own, "type")].flat().every((type) => type !== undefined && type !== "array" && type !== "object");
}

function styleOf(reader: Reader, { value }: Located, location: string, schema: Standalone): string | undefined {
  const usual = location === "query" || location === "cookie" ? "form" : "simple";
  const style = String(memberOf(value, "style") ?? usual);
  if (isScalar(schema)) return style === "label" || style === "matrix" ? style : undefined;
  if (reader.isSwagger) return STYLES[String(memberOf(value, "collectionFormat"))] ?? usual;
  return (memberOf(value, "explode") ?? style === "form") ? `${style}, exploded` : style;
}

export function fieldOf(reader: Reader, at: Located, location: string, name: string, bundle: Bundle): Field {
  const [mediaType, media] = entriesOf(at, "content")[0] ?? [];
  const schema = bundle(reader.isSwagger ? { ...at, value: keywordsOf(at) } : descend(media ?? at, ["schema"]));
  return {
    label: location === "header" ? `header ${name}` : `${location} parameter ${name}`,
    isRequired: location === "path" || isSet(at, "required"),
    isDeprecated: isSet(at, "deprecated"),
    mayBeEmpty: location === "query" && isSet(at, "allowEmptyValue"),
    isUnescaped: location === "query" && isSet(at, "allowReserved"),
    style: mediaType ?? styleOf(reader, at, location, schema),
    schema,
  };
}

/** A character set makes no other media type, but a parameter such as `version` does. */
function mediaKey(mediaType: string): string {
  return mediaType.toLowerCase().replace(/\s|;\s*charset=[^;]*/g, "");
}

function contentOf(reader: Reader, at: Located, bundle: Bundle): Content {
  return new Map(
    entriesOf(at, "content").map(([type, media]) => [
      mediaKey(type),
      bundle(descend(media.value === null ? media : reader.resolved(media), ["schema"])),
    ]),
  );
}

/** OpenAPI 2 has one schema for all the media types that an operation, or else the document, lists. */
function listedContent(reader: Reader, operation: Located, list: string, usual: string, schema: Standalone): Content {
  const owner = memberOf(operation.value, list) === undefined ? reader.top : operation;
  const types = itemsOf(owner, list).map((type) => mediaKey(textOf(type)));
  return new Map((types.length > 0 ? types : [usual]).map((type) => [type, schema]));
}

export function bodyOf(reader: Reader, operation: Located, parameters: readonly Located[]): Body | undefined {
  const declared = descend(operation, ["requestBody"]);
  if (isRecord(declared.value)) {
    const body = reader.resolved(declared);
    return { isRequired: isSet(body, "required"), content: contentOf(reader, body, reader.request) };
  }
  const [body] = parameters.filter((at) => textOf(at, "in") === "body");
  if (body) {
    const schema = reader.request(descend(body, ["schema"]));
    const content = listedContent(reader, operation, "consumes", "application/json", schema);
    return { isRequired: isSet(body, "required"), content };
  }
  const fields = parameters.filter((at) => textOf(at, "in") === "formData");
  if (fields.length === 0) return undefined;
  const required = fields.filter((at) => isSet(at, "required")).map((at) => textOf(at, "name"));
  const properties = Object.fromEntries(fields.map((at) => [textOf(at, "name"), keywordsOf(at)]));
  const schema = reader.request({ ...operation, value: { type: "object", properties, required } });
  return {
    isRequired: required.length > 0,
    mayBeEmpty: new Map(fields.map((at) => [textOf(at, "name"), isSet(at, "allowEmptyValue")])),
    content: listedContent(reader, operation, "consumes", FORM, schema),
  };
}

export function responseOf(reader: Reader, operation: Located, at: Located): Response {
  const schema = descend(at, ["schema"]);
  const headers = entriesOf(at, "headers").map(([name, header]): [string, Field] => [
    name.toLowerCase(),
    fieldOf(reader, reader.resolved(header), "header", name, reader.response),
  ]);
  return {
    headers: new Map(headers),
    content:
      reader.isSwagger && schema.value !== undefined
        ? listedContent(reader, operation, "produces", "application/json", reader.response(schema))
        : contentOf(reader, at, reader.response),
  };
}
