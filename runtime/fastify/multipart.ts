import type { FastifyError, FastifyInstance, FastifyRequest } from "fastify";
import { entryOf, isCodec } from "../codec/base/index.js";
import { readsForms } from "./codecs.js";

/** As much of @fastify/multipart as is needed. */
interface Part {
  readonly fieldname: string;
  readonly mimetype: string;
  readonly value?: unknown;
  readonly valueTruncated?: boolean;
  readonly filename?: string;
  toBuffer?(): Promise<Uint8Array<ArrayBuffer>>;
}

interface MultipartRequest extends FastifyRequest {
  isMultipart?(): boolean;
  parts(options?: unknown): AsyncIterable<Part> | Iterable<Part>;
}

/** That plugin leaves a body unread. For a route whose codec reads forms, this reads it, within the plugin's limits. */
export function readMultipartBodies(app: FastifyInstance): void {
  app.addHook("preValidation", (given, _, done) => {
    const request = given as MultipartRequest;
    const codec = request.isMultipart?.() && request.routeOptions.schema?.body;
    if (!isCodec(codec) || !readsForms(codec)) return done();
    fieldsOf(request).then(
      (fields) => {
        request.body = fields;
        // The stream is spent, for a later hook too.
        request.parts = () => [];
        done();
      },
      // The parser's errors for a broken body have no status, and would be answered as the server's fault.
      (error: FastifyError) => done(Object.assign(error, { statusCode: error.statusCode ?? 400 })),
    );
  });
}

async function fieldsOf(request: MultipartRequest): Promise<unknown> {
  const { body, routeOptions } = request;
  // With `attachFieldsToBody`, the parts may have been read already.
  const parts = body
    ? (Object.values(body).flat() as Part[])
    : request.parts(Reflect.get(routeOptions.config, "multipartOptions"));
  const fields = new Map<string, unknown[]>();
  for await (const part of parts) {
    if (part?.fieldname === undefined) return body;
    if (part.valueTruncated)
      throw Object.assign(new Error(`The field ${part.fieldname} is too large.`), { statusCode: 413 });
    const value = part.toBuffer
      ? new File([await part.toBuffer()], part.filename ?? "", { type: part.mimetype })
      : part.value;
    entryOf(fields, part.fieldname, () => []).push(value);
  }
  return Object.fromEntries([...fields].map(([name, values]) => [name, values.length > 1 ? values : values[0]]));
}
