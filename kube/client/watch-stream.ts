import { isAscii } from "node:buffer";
import { StringDecoder } from "node:string_decoder";
import { ApiError, ConnectionError, type Status } from "./errors.js";

export interface WatchEvent<T> {
  readonly type: "ADDED" | "MODIFIED" | "DELETED" | "BOOKMARK";
  readonly object: T;
}

/** Turns a watch's bytes into events, a batch for each chunk. A chunk may end inside a line, or inside a character. */
export async function* eventBatches<T>(
  chunks: AsyncIterable<Uint8Array>,
  request: string,
): AsyncGenerator<WatchEvent<T>[]> {
  const decoder = new StringDecoder();
  let unfinished = "";
  for await (const chunk of chunks) {
    // Most chunks are ASCII, which can be copied without decoding.
    const text = isAscii(chunk)
      ? Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length).toString("latin1")
      : decoder.write(chunk);
    const lines = text.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop()!;

    const events: WatchEvent<T>[] = [];
    let failure: Error | undefined;
    for (let i = 0; i < lines.length && !failure; i++) {
      const parsed = lines[i]!.length > 1 ? parseEvent<T>(lines[i]!, request) : undefined;
      if (parsed instanceof Error) failure = parsed;
      else if (parsed) events.push(parsed);
    }
    if (events.length > 0) yield events;
    if (failure) throw failure;
  }
  if (unfinished.trim() !== "") throw new ConnectionError(`${request}: the watch ended inside an event.`);
}

function parseEvent<T>(line: string, request: string): WatchEvent<T> | Error {
  let event: { type?: string; object?: unknown } | undefined;
  try {
    event = JSON.parse(line);
  } catch {
    // The parser's message would quote the line, which may be a Secret.
  }
  if (!event?.object) return new ConnectionError(`${request}: the watch sent a line that is no event.`);
  return event.type === "ERROR"
    ? new ApiError({ code: 500, ...(event.object as Status) }, request)
    : (event as WatchEvent<T>);
}
