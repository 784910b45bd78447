import { statSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import { decode, readIfPresent, showPath } from "../../support/files/index.js";
import { UserError } from "../../support/index.js";
import { parseDocument, type Document } from "../documents/index.js";

export interface Limits {
  /** For each document, after decompression. The default is 32 MB. */
  readonly maxBytes?: number;
  /** For all requests together. The default is 30 seconds. */
  readonly timeoutMs?: number;
}

export interface Loaded {
  readonly sources: readonly Document[];
  /** By URL: the documents that the sources refer to, or why one could not be read. */
  readonly referenced: ReadonlyMap<string, Document | UserError>;
}

const MAX_DOCUMENTS = 1000;
const MAX_REDIRECTS = 5;

/** Reads the sources, and the files, or the documents on the same origin, that they refer to. */
export async function loadSources(
  names: readonly string[],
  { maxBytes = 32_000_000, timeoutMs = 30_000 }: Limits,
): Promise<Loaded> {
  let deadline: AbortSignal | undefined;
  const tooLarge = (label: string): UserError =>
    new UserError(`${label} is larger than ${maxBytes} bytes, which is the limit.`);

  async function collect(chunks: AsyncIterable<Uint8Array> | Uint8Array[], label: string): Promise<Buffer> {
    const all: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of chunks) {
      if ((size += chunk.length) > maxBytes) throw tooLarge(label);
      all.push(chunk);
    }
    return Buffer.concat(all);
  }

  async function download(start: URL, label: string): Promise<{ bytes: Buffer; url: URL }> {
    deadline ??= AbortSignal.timeout(timeoutMs);
    try {
      for (let url = start, redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
        const response = await fetch(url, { redirect: "manual", signal: deadline });
        if (response.ok) return { bytes: await collect(response.body ?? [], label), url };
        await response.body?.cancel();
        const location = response.status < 400 ? response.headers.get("location") : null;
        if (location === null)
          throw new UserError(`Cannot fetch ${label}: the server answered ${response.status}. Check the URL.`);
        url = new URL(location, url);
        if (url.origin !== start.origin)
          throw new UserError(
            `${label} redirects to another origin, ${url.origin}${url.pathname}. Name that URL if you trust it.`,
          );
      }
      throw new UserError(`Cannot fetch ${label}: it redirects more than ${MAX_REDIRECTS} times.`);
    } catch (failure) {
      if (failure instanceof UserError) throw failure;
      const cause = deadline.aborted
        ? `no answer within ${timeoutMs / 1000} s`
        : (((failure as Error).cause as Error | undefined)?.message ?? "the request failed");
      throw new UserError(`Cannot fetch ${label}: ${cause}. Check the URL, or download the file.`);
    }
  }

  function documentOf(bytes: Buffer, url: URL, label: string): Document {
    const isCompressed = bytes[0] === 0x1f && bytes[1] === 0x8b;
    let plain = bytes;
    try {
      if (isCompressed) plain = gunzipSync(bytes, { maxOutputLength: maxBytes });
    } catch (failure) {
      throw failure instanceof RangeError
        ? tooLarge(label)
        : new UserError(`${label} is a broken gzip file. Fetch it again.`);
    }
    return parseDocument(decode(plain, label).text, url.href, label);
  }

  async function read(url: URL): Promise<Document> {
    if (url.protocol !== "file:") {
      // A query may hold a token.
      const label = url.origin + url.pathname;
      const response = await download(url, label);
      return documentOf(response.bytes, response.url, label);
    }
    const file = fileURLToPath(url);
    const bytes = (statSync(file, { throwIfNoEntry: false })?.size ?? 0) > maxBytes ? null : readIfPresent(file);
    if (bytes === null) throw tooLarge(showPath(file));
    if (!bytes) throw new UserError(`Cannot find the file ${showPath(file)}. Check the path.`);
    return documentOf(bytes, url, showPath(file));
  }

  /** A reference to a sibling often leaves out its extension. */
  async function readReferenced(url: URL): Promise<Document> {
    try {
      return await read(url);
    } catch (failure) {
      for (const extension of /\.(?:json|ya?ml)$/i.test(url.pathname)
        ? []
        : [".json", ".schema.json", ".yaml", ".yml"]) {
        const longer = Object.assign(new URL(url), { pathname: url.pathname + extension });
        const found = await read(longer).catch(() => undefined);
        if (found) return sources.find((source) => source.url === found.url) ?? found;
      }
      throw failure;
    }
  }

  const sources: Document[] = [];
  for (const name of names) {
    if (name === "-") sources.push(documentOf(await collect(process.stdin, "stdin"), pathToFileURL("stdin"), "stdin"));
    else if (!/^https?:\/\//i.test(name)) sources.push(await read(pathToFileURL(name)));
    else if (URL.canParse(name)) sources.push(await read(new URL(name.replace(/#.*/, ""))));
    else throw new UserError(`${name} is not a valid URL.`);
  }

  const referenced = new Map<string, Document | UserError>(sources.map((source) => [source.url, source]));
  for (const document of referenced.values()) {
    for (const url of document instanceof UserError ? [] : neighboursOf(document)) {
      if (referenced.has(url.href)) continue;
      if (referenced.size >= MAX_DOCUMENTS)
        throw new UserError(`The sources refer to more than ${MAX_DOCUMENTS} documents, which is the limit.`);
      // A failure counts only if a schema needs the document: the name may also be an `$id` within one.
      referenced.set(
        url.href,
        await readReferenced(url).catch((failure: unknown) =>
          failure instanceof UserError ? failure : new UserError(`Cannot read ${url.href}.`),
        ),
      );
    }
  }
  return { sources, referenced };
}

function neighboursOf({ url, values }: Document): URL[] {
  const here = new URL(url);
  const found: URL[] = [];
  const pending = [...values];
  for (const value of pending) {
    if (!value || typeof value !== "object") continue;
    for (const inner of Object.values(value)) if (typeof inner === "object") pending.push(inner);
    const ref = (value as { $ref?: unknown }).$ref;
    if (typeof ref !== "string" || ref.startsWith("#") || !URL.canParse(ref, url)) continue;
    const target = new URL(ref.replace(/#.*/, ""), url);
    if (target.protocol === here.protocol && target.host === here.host) found.push(target);
  }
  return found;
}
