// A small API on Fastify. After `npm start`, run it with `node playground/out/library-api.js serve`.
import swagger from "@fastify/swagger";
import Fastify from "fastify";
import { codecFor } from "schemafor/codec";
import schemafor, {
  jsonSchemaTransform,
  jsonSchemaTransformObject,
  type SchemaforTypeProvider,
} from "schemafor/fastify";

interface NewBook {
  /** @minLength 1 */
  title: string;
  /** @format date */
  published: Date;
  /** @default [] */
  tags: string[];
}

interface Book extends NewBook {
  id: number;
}

interface Search {
  tag?: string;
  /** @integer @minimum 1 @maximum 100 @default 20 */
  limit: number;
}

export async function createLibraryApi() {
  const books: (Book & { addedBy: string })[] = [];
  const app = Fastify().withTypeProvider<SchemaforTypeProvider>();
  await app.register(schemafor);
  await app.register(swagger, {
    openapi: { info: { title: "Library", version: "1" } },
    transform: jsonSchemaTransform,
    transformObject: jsonSchemaTransformObject,
  });

  app.post(
    "/books",
    { schema: { body: codecFor<NewBook>(), response: { 201: codecFor<Book>() } } },
    ({ body, ip }, reply) => {
      const book = { ...body, id: books.length + 1, addedBy: ip };
      books.push(book);
      reply.code(201);
      return book;
    },
  );
  app.get(
    "/books",
    { schema: { querystring: codecFor<Search>(), response: { 200: codecFor<Book[]>() } } },
    ({ query }) =>
      books.filter(({ tags }) => query.tag === undefined || tags.includes(query.tag)).slice(0, query.limit),
  );
  app.get("/openapi.json", () => app.swagger());
  return app;
}

if (process.argv[2] === "serve")
  console.log(await (await createLibraryApi()).listen({ host: "127.0.0.1", port: 3000 }));
