import { TYPE_FEST_SOURCE } from "./type-fest.js";

const everything = (specifier) => `export type * as all from "${specifier}";`;

/** A source for each package, which exports the types to derive. */
export const PACKAGES = {
  // Each of its thousand types reaches all the others, so this one schema holds them all.
  "schema-dts": 'export type { Person } from "schema-dts";',
  "discord-api-types": everything("discord-api-types/v10"),
  mongoose: `${everything("mongoose")}
    import type { HydratedDocument, Types } from "mongoose";
    export type UserDocument = HydratedDocument<{ name: string; friends: Types.ObjectId[]; born: Date }>;`,
  "type-fest": `${everything("type-fest")}\n${TYPE_FEST_SOURCE}`,
  "openapi-types": `${everything("openapi-types")}
    export type PathItem = import("openapi-types").OpenAPIV3_1.PathItemObject;
    export type Document = import("openapi-types").OpenAPI.Document;`,
  "chart.js": `${everything("chart.js")}
    export type BarOptions = import("chart.js").ChartOptions<"bar">;`,
  geojson: `${everything("geojson")}
    export type Features = import("geojson").FeatureCollection;`,
  "openapi3-ts": everything("openapi3-ts/oas31"),
  zod: `import { z } from "zod";
    const address = z.object({ street: z.string(), zip: z.string().optional() });
    const user = z.object({ name: z.string(), role: z.enum(["guest", "admin"]), homes: z.array(address), age: z.number().nullable() });
    const event = z.discriminatedUnion("kind", [user.extend({ kind: z.literal("joined") }), z.object({ kind: z.literal("left") })]);
    const tree = z.object({ label: z.string(), get children() { return z.array(tree); } });
    const [partial, picked, pair] = [user.partial(), user.pick({ name: true }), z.tuple([address, z.boolean()])] as const;
    const [record, both] = [z.record(z.string(), user), z.intersection(user, address)] as const;
    const settings = z.object({ retries: z.number().default(3), size: z.string().transform(Number) });
    ${"address user event tree partial picked pair record both settings"
      .split(" ")
      .map(
        (name) =>
          `export type Output_${name} = z.infer<typeof ${name}>; export type Input_${name} = z.input<typeof ${name}>;`,
      )
      .join("\n")}`,
  "ts-essentials": `import type * as e from "ts-essentials"; import type { Decimal } from "decimal.js"; import type { Dayjs } from "dayjs";
    interface Order { id: string; lines: { sku: string; count?: number }[]; note: string | null }
    ${"DeepPartial DeepRequired DeepReadonly DeepWritable DeepNullable DeepNonNullable DeepUndefinable Buildable Paths Prettify"
      .split(" ")
      .map((name) => `export type ${name} = e.${name}<Order>;`)
      .join("\n")}
    export type Priced = e.DeepPartial<{ price: Decimal; due: Dayjs; stock: Map<string, number> }>;
    export type Either = e.XOR<{ a: string }, { b: number }>;`,
  "utility-types": `import type * as u from "utility-types";
    interface Order { id: string; lines: { sku: string; count?: number }[]; note: string | null }
    ${"DeepPartial DeepRequired DeepReadonly DeepNonNullable Mutable Unionize RequiredKeys"
      .split(" ")
      .map((name) => `export type ${name} = u.${name}<Order>;`)
      .join("\n")}
    export type Overwritten = u.Overwrite<Order, { id: number }>;`,
  ...Object.fromEntries(
    `@grammyjs/types @slack/types aws-lambda csstype decimal.js estree har-format json-schema mdast postcss prettier rollup
    vega-typings vscode-languageserver-types web-vitals`
      .split(/\s+/)
      .map((name) => [name, everything(name)]),
  ),
};
