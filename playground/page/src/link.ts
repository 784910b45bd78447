import { isState, type State } from "./state.js";

const PREFIX = "#v1=";
const MAX_FRAGMENT_LENGTH = 100_000;
const MAX_STATE_BYTES = 500_000;

/** Deflate expands at most about a thousandfold, so small pieces bound what is inflated beyond the limit. */
const PIECE_BYTES = 1024;

/** Its message is for the user, and never quotes the link. */
export class LinkError extends Error {}

export async function fragmentOf(state: State): Promise<string> {
  const json = new Blob([JSON.stringify(state)]);
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (json.size > MAX_STATE_BYTES || fragment.length > MAX_FRAGMENT_LENGTH)
    throw new LinkError("The text is too large for a link; to share it, send a file.");
  return fragment;
}

export async function stateOf(fragment: string): Promise<State> {
  if (fragment.length > MAX_FRAGMENT_LENGTH) throw tooLarge();
  try {
    const binary = atob(fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/"));
    const state: unknown = JSON.parse(await inflate(Uint8Array.from(binary, (byte) => byte.charCodeAt(0))));
    if (fragment.startsWith(PREFIX) && isState(state)) return state;
  } catch (thrown) {
    if (thrown instanceof LinkError) throw thrown;
  }
  throw new LinkError("This link is broken, so it was not opened. It may have been cut short: ask for it again.");
}

function tooLarge(): LinkError {
  return new LinkError("This link holds more text than the playground takes, so it was not opened.");
}

async function inflate(packed: Uint8Array<ArrayBuffer>): Promise<string> {
  let offset = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull: (stream) =>
      offset < packed.length ? stream.enqueue(packed.subarray(offset, (offset += PIECE_BYTES))) : stream.close(),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks: BlobPart[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_STATE_BYTES) {
      await reader.cancel();
      throw tooLarge();
    }
    chunks.push(next.value);
  }
  return new Blob(chunks).text();
}
