import { isRecord } from "../../core/index.js";
import { eachSchema, refuse, take, warn, type Conversion } from "../toolkit/index.js";
import { ruleFault } from "./rules.js";
import {
  EMBEDDED,
  INT_OR_STRING,
  LIST_MAP_KEYS,
  LIST_TYPE,
  MAP_TYPE,
  PRESERVE,
  RULES,
  SERVER_KEYWORDS,
} from "./vocabulary.js";

const WITHOUT_EFFECT =
  /^(?:\$(?:id|schema|comment|anchor)|content\w+|deprecated|(?:read|write)Only|discriminator|xml|x-(?!kubernetes-).*)$/;

/** The server has fields for a fixed set of keywords, and under strict validation refuses the rest. */
export function dropUnknownKeywords(conversion: Conversion): void {
  const extensions = [PRESERVE, INT_OR_STRING, EMBEDDED, LIST_TYPE, LIST_MAP_KEYS, MAP_TYPE, RULES];
  const known = new Set([...SERVER_KEYWORDS.split(/\s+/), ...extensions]);
  eachSchema(conversion, (schema) => {
    if (schema.uniqueItems === false) delete schema.uniqueItems;
    if (schema.additionalProperties === true) schema.additionalProperties = {};
    for (const keyword of Object.keys(schema)) {
      if (known.has(keyword)) continue;
      delete schema[keyword];
      if (WITHOUT_EFFECT.test(keyword)) continue;
      warn(
        conversion,
        schema,
        `A CRD has no keyword "${keyword}", so it is dropped. Check its spelling, or remove it.`,
      );
    }
  });
}

/** Refuses and removes an extension whose value is malformed, so that later passes can trust the rest. */
export function checkExtensionValues(conversion: Conversion): void {
  const isBoolean = (value: unknown): boolean => typeof value === "boolean";
  const isNames = (value: unknown): boolean => Array.isArray(value) && value.every((key) => typeof key === "string");
  const isLink = (value: unknown): boolean =>
    isRecord(value) &&
    Object.entries(value).every(([key, text]) => /^(?:url|description)$/.test(key) && isNames([text]));
  const forms: [keyword: string, isValid: (value: unknown) => boolean, expected: string][] = [
    [PRESERVE, isBoolean, "true or false"],
    [INT_OR_STRING, isBoolean, "true"],
    [EMBEDDED, isBoolean, "true"],
    [LIST_TYPE, (value) => value === "atomic" || value === "set" || value === "map", '"atomic", "set" or "map"'],
    [MAP_TYPE, (value) => value === "atomic" || value === "granular", '"atomic" or "granular"'],
    [LIST_MAP_KEYS, isNames, 'a list of property names, such as ["name"]'],
    [RULES, (value) => Array.isArray(value) && value.every(isRecord), 'a list such as [{ rule: "self > 0" }]'],
    ["externalDocs", isLink, "an object with a url and a description"],
  ];
  eachSchema(conversion, (schema) => {
    const reject = (keyword: string, message: string): void => {
      take(schema, keyword);
      refuse(conversion, schema, message);
    };
    for (const [keyword, isValid, expected] of forms) {
      if (schema[keyword] === undefined || isValid(schema[keyword])) continue;
      reject(keyword, `The value of ${keyword} is not valid. Make it ${expected}, or remove it.`);
    }
    for (const fault of (schema[RULES] ?? []).map(ruleFault)) if (fault) reject(RULES, fault);
  });
}

/** It names the type, which means nothing once that is a property of a resource. */
export function dropRootTitle({ root }: Conversion): void {
  take(root, "title");
}
