import { Ajv2020 } from "ajv/dist/2020.js";
import { ensureObject, insert, pointer, schemaFor } from "schemafor";

/** Someone who can sign in. */
interface User {
  name: string;
  role: "admin" | "guest";
  age?: number;
  friends: User[];
}

const schema = schemaFor<User>();
console.log(JSON.stringify(schema, null, 2));

insert(ensureObject(schema, "/properties/age"), "minimum", 0);
console.log("\nage, after an edit:", pointer(schema, "/properties/age"));

const ajv = new Ajv2020();
const validate = ajv.compile<User>(schema);
for (const age of [36, -1]) {
  const user = { name: "Ada", role: "admin", age, friends: [] };
  console.log(JSON.stringify(user), validate(user) ? "is valid" : `is invalid: ${ajv.errorsText(validate.errors)}`);
}

const library = await (await import("./library-api.js")).createLibraryApi();
const added = await library.inject({ method: "POST", url: "/books", body: { title: "Dune", published: "1965-08-01" } });
console.log("A Fastify route answers:", added.statusCode, added.body);
