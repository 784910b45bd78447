// CRDs at the edge of what an API server takes.
import { customResource, mergeCrds } from "schemafor/kube";

const TEXT = { type: "string" };

/** Merges versions `v1`, `v2` and so on, each given as the description of its spec and its selectable fields. */
export function merged(kind, ...versions) {
  const parts = versions.map(([description, selectableFields], i) => {
    const spec = { type: "object", description, properties: { a: TEXT, b: TEXT } };
    const schema = { type: "object", properties: { spec } };
    return customResource({ group: "example.com", version: `v${i + 1}`, kind, schema, selectableFields });
  });
  return parts.length > 1 ? mergeCrds(parts, "v1") : parts[0].crd;
}

export function withWarnings(make) {
  const { warn } = console;
  const warnings = [];
  console.warn = (line) => warnings.push(line);
  try {
    return { crd: make(), warnings };
  } finally {
    console.warn = warn;
  }
}

const MILLION = "x".repeat(1e6);

/** Whether each can be stored, and the descriptions of its versions. */
export const SIZES = {
  Under: [true, "x".repeat(1_565_000)],
  Over: [false, "x".repeat(1_573_000)],
  Escaped: [false, "<".repeat(300_000)],
  Wide: [false, "é".repeat(800_000)],
  Shared: [true, MILLION, MILLION],
  Summed: [false, MILLION, `${MILLION}y`],
  Unsent: [false, MILLION, MILLION, MILLION, MILLION],
};

export const sized = (kind) => withWarnings(() => merged(kind, ...SIZES[kind].slice(1).map((text) => [text])));
