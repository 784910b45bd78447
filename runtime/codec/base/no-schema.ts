/**
 * The prototype of `~standard`. Fastify's own compilers would take a codec for a schema that allows everything, and
 * send what it hides. They look for `$id` at every depth, so this stops them, also in a spread copy. Nothing that
 * lists or prints keys meets it.
 */
export const NO_SCHEMA: object = /* @__PURE__ */ Object.defineProperty({}, "$id", {
  get() {
    throw new Error(
      "A codec is no JSON Schema, nor part of one. Register schemafor/fastify first, in the route's context or above.",
    );
  },
});
