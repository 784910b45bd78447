import type { SchemaObject } from "../../core/index.js";
import { eachSchema, warn, widen, type Conversion } from "../toolkit/index.js";

const UNCHECKED_FORMATS =
  /^(?:time|regex|idn-(?:email|hostname)|iri|[iu]ri-reference|uri-template|(?:relative-)?json-pointer)$/;

function otherReadingOf(format: string): string | undefined {
  const readings: [format: string, reading: string][] = [
    ["duration", `as Go's "1h30m", not as ISO 8601`],
    ["uri", 'as the target of a request: it takes "/path", and refuses a fragment directly after the host'],
    ["email", 'loosely: it takes "Name <a@example.com>"'],
    ["hostname", "by rules of its own, which take letters outside ASCII"],
    ["uuid", "loosely: the hyphens are optional"],
    ["ipv4", "loosely: it takes leading zeros"],
  ];
  return readings.find(([name]) => name === format)?.[1];
}

/** Some formats of JSON Schema mean nothing to the server, and some mean something else. */
export function reviewFormats(conversion: Conversion): void {
  eachSchema(conversion, (schema: SchemaObject) => {
    const { format = "" } = schema;
    const reading = otherReadingOf(format);
    if (reading) {
      warn(conversion, schema, `Kubernetes reads the format "${format}" ${reading}. Use @pattern where that matters.`);
    } else if (UNCHECKED_FORMATS.test(format)) {
      delete schema.format;
      widen(conversion, schema, `Kubernetes does not check the format "${format}", so it is dropped.`);
    }
  });
}
