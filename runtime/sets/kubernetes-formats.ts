// A Kubernetes API server has formats of its own, reads some of JSON Schema's in its own way, and ignores the rest.

import type { SchemaObject } from "../core/index.js";

/** Patterns of whole texts. Of a text that matches only `outer`, it is not known what the server says. */
export interface Bounds {
  readonly typical: string;
  readonly outer: string;
}

const exactly = (pattern: string): Bounds => ({ typical: pattern, outer: pattern });
const HEX = "[\\da-fA-F]";
const uuid = (version: string, variant: string): Bounds =>
  exactly(`${HEX}{8}-?${HEX}{4}-?${version}${HEX}{3}-?${variant}${HEX}{3}-?${HEX}{12}`);
const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const IPV4 = `${OCTET}(?:\\.${OCTET}){3}`;
const label = (inner: string): string => `[a-z\\d](?:[a-z\\d-]${inner}[a-z\\d])?`;
const HOST = `(?:${label("{0,30}")}\\.){1,4}[a-z]{2,20}|[a-z]{1,30}`;
const PATH = "/[\\w./-]*";
const ISBN = "[\\dX\\s-]{10,}";

const OWN: Readonly<Record<string, Bounds>> = {
  bsonobjectid: exactly(`${HEX}{24}`),
  cidr: { typical: `${IPV4}/(?:[12]?\\d|3[0-2])`, outer: "[\\da-fA-F:.]+/\\d+" },
  creditcard: { typical: "4111111111111111", outer: "[^]{13,}" },
  duration: {
    typical: "0|(?:\\d{1,6}(?:\\.\\d{1,6})?(?:[num]s|[smhdw]))+",
    outer: "[+-]?0|[^]*\\d\\.?\\s*[a-zA-Zµμ][^]*",
  },
  email: { typical: `[\\w+-]+(?:\\.[\\w+-]+)*@(?:${HOST})`, outer: "[^]+@[^]+" },
  hexcolor: exactly(`#?(?:${HEX}{3}){1,2}`),
  hostname: { typical: HOST, outer: "[^\\s/:@]+" },
  ipv4: { typical: IPV4, outer: "(?:[\\da-fA-F:]*:)?\\d+(?:\\.\\d+){3}" },
  isbn: { typical: "0321751043|9780321751041", outer: ISBN },
  isbn10: { typical: "0321751043", outer: ISBN },
  isbn13: { typical: "9780321751041", outer: ISBN },
  "k8s-long-name": exactly(`(?=[^]{1,253}$)${label("*")}(?:\\.${label("*")})*`),
  "k8s-short-name": exactly(label("{0,61}")),
  mac: { typical: `${HEX}{2}(?::${HEX}{2}){5}`, outer: "[\\da-fA-F:.-]{12,59}" },
  rgbcolor: { typical: `rgb\\(${OCTET}(?:, ?${OCTET}){2}\\)`, outer: "rgb\\([\\d\\s,]+\\)" },
  ssn: { typical: "\\d{3}[- ]\\d{2}[- ]\\d{4}", outer: "\\d{3}[- ]?\\d{2}[- ]?\\d{4}" },
  uri: {
    typical: `[a-z]+://(?:${HOST})(?::\\d{1,4})?(?:${PATH})?|${PATH}`,
    outer: "\\*|(?:/|[a-zA-Z][a-zA-Z\\d+.-]*:)[^]*",
  },
  uuid: uuid(HEX, HEX),
  uuid3: uuid("3", HEX),
  uuid4: uuid("4", "[89abAB]"),
  uuid5: uuid("5", "[89abAB]"),
};
const AS_IN_JSON_SCHEMA = ["byte", "date", "date-time", "ipv6"];

const ownName = (name: string): string => `${name} (Kubernetes)`;

/** By names that keep them apart from JSON Schema's formats. */
export const KUBERNETES_FORMATS: ReadonlyMap<string, Bounds> = new Map(
  Object.entries(OWN).map(([name, bounds]) => [ownName(name), bounds]),
);

/** The format that the server checks for a schema, if any. It ignores the hyphens in a name. */
export function formatInKubernetes({ format = "", type }: SchemaObject): string | undefined {
  if (format === "int32" || format === "int64") return [type].flat().includes("number") ? undefined : format;
  const isMeant = (name: string): boolean => name.replaceAll("-", "") === format.replaceAll("-", "");
  const own = Object.keys(OWN).find(isMeant);
  return own === undefined ? AS_IN_JSON_SCHEMA.find(isMeant) : ownName(own);
}
