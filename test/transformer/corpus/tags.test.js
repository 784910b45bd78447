// Tags through the mapped types of real packages, with the compiler as the oracle.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { COMPILERS } from "../../helpers/cli.js";
import { followMarkers } from "../../helpers/markers.js";
import { corpusProject } from "./project.js";
import { TYPE_FEST_TYPES } from "./type-fest.js";

const each = (generics, args) => generics.split(/\s+/).map((name) => `${name}<${args}>`);

/** `warned` are the types that may end in a warning. All others must keep every tag. */
const PACKAGES = {
  "type-fest": {
    source: `import type * as fest from "type-fest";
      interface Address { /** @maxLength 101 */ street: "m101"; /** @maxLength 102 */ zip_code?: "m102" | null }
      interface User {
        /** @maximum 103 */ readonly user_id: 103;
        /** @maxLength 104 */ nick_name?: "m104";
        home: Address;
        past_homes: Address[];
      }
      interface Account extends User { /** @skipSerializing */ pass_hash: "m199" }
      type Shape = { kind: "circle"; /** @maximum 105 */ radius: 105 } | { kind: "square"; /** @maximum 106 */ side: 106 };`,
    types: [
      ...TYPE_FEST_TYPES.filter((type) => /User|Shape/.test(type)),
      // Taking a value out of its property leaves behind the tags of its key.
      ...TYPE_FEST_TYPES.filter((type) => /<User/.test(type) && !/ValueOf|Entr/.test(type)).map((type) =>
        type.replaceAll("User", "Account"),
      ),
    ],
    warned: /^fest.(?:Paths|Get|RenameKeys|AllUnionFields|IterableElement|Array(?:Slice|Reverse|Splice))</,
  },
  kysely: {
    source: `import type { ColumnType, Generated, GeneratedAlways, Insertable, JSONColumnType, Selectable, Updateable } from "kysely";
      /** @maximum 106 */ type Score = 106;
      interface Table {
        /** @maximum 101 */ id: Generated<101>;
        /** @maxLength 102 */ name: "m102";
        /** @maximum 103 */ age: 103 | null;
        /** @maxLength 104 */ code: ColumnType<"m104", "m104" | undefined, never>;
        /** @maximum 105 */ serial: GeneratedAlways<105>;
        score: Generated<Score>;
        extra: JSONColumnType<{ /** @maxLength 107 */ note: "m107" }>;
        /** @skipSerializing */ hash: "m199";
      }
      interface Row extends Selectable<Table> { /** @maximum 108 */ rank: 108 }`,
    types: [
      ...each("Selectable Insertable Updateable", "Table"),
      ...each("Partial Readonly", "Row"),
      'Selectable<Table>["id"]',
      'Omit<Insertable<Table>, "name">[]',
    ],
  },
  "drizzle-orm": {
    source: `import type { InferInsertModel, InferSelectModel } from "drizzle-orm";
      import { integer, pgTable, text } from "drizzle-orm/pg-core";
      import * as lite from "drizzle-orm/sqlite-core";
      const stamps = { /** @maximum 104 */ version: integer().$type<104>().default(null as never) };
      const users = pgTable("users", {
        /** @maximum 101 */ id: integer().$type<101>().primaryKey(),
        /** @maxLength 102 */ nickName: text("nick_name").$type<"m102">().notNull(),
        /** @maximum 103 */ age: integer().$type<103>(),
        /** @skipSerializing */ hash: text().$type<"m199">().notNull(),
        ...stamps,
      });
      const pets = lite.sqliteTable("pets", (column) => ({ /** @maxLength 105 */ name: column.text().$type<"m105">() }));
      type User = typeof users.$inferSelect;
      const shown = (user: User) => ({ ...user, seen: true });
      const rest = ({ id, ...others }: User) => others;`,
    types: [
      ...each("InferSelectModel InferInsertModel", "typeof users"),
      "InferSelectModel<typeof users, { dbColumnNames: true }>",
      "typeof users.$inferInsert",
      "typeof pets.$inferSelect",
      "User",
      'User["age"]',
      "Partial<User>",
      "ReturnType<typeof shown>",
      "ReturnType<typeof rest>",
    ],
  },
};

for (const [name, { source, types, warned }] of Object.entries(PACKAGES)) {
  if ((process.env.ONLY ?? name) !== name) continue;
  test(`tags follow the data through ${name}`, async () => {
    const [first, second] = COMPILERS.map((compiler) => corpusProject(compiler));
    const results = await followMarkers(first, source, types);
    const faults = results.flatMap(({ type, faults: own, warning }) =>
      warning && !warned?.test(type) ? [...own, `${type} ${warning}`] : own,
    );
    assert.ok(faults.length === 0, faults.join("\n"));
    const markers = results.map((one) => one.markers);
    assert.ok(markers.flat().length > types.length);
    const native = await followMarkers(second, source, types, markers);
    results.forEach((one, i) => assert.equal(native[i], one, one.type));
  });
}

test.run();
