// As much of SPDY/3.1 as an API server needs to run a command on a kubelet.
import { PassThrough, Writable } from "node:stream";

const [SYN_STREAM, SYN_REPLY, PING] = [1, 2, 6];
const CONTROL = 0x80030000;
const FIN = 1;
const ZLIB_HEADER = Buffer.from("7801", "hex");
/** A count of zero as a stored deflate block, and a flush. */
const NO_HEADERS = Buffer.from("000400fbff00000000" + "000000ffff", "hex");

function frame(first, flags, payload) {
  const head = Buffer.alloc(8);
  head.writeUInt32BE(first);
  head.writeUInt32BE(flags * 2 ** 24 + payload.length, 4);
  return Buffer.concat([head, payload]);
}

/** Gives `{ input, output }` for each of `names`. Streams are told apart by their order, so no header is decoded. */
export function acceptStreams(socket, names) {
  socket.write(
    "HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: SPDY/3.1\r\n" +
      "X-Stream-Protocol-Version: v4.channel.k8s.io\r\n\r\n",
  );
  const streams = new Map();
  let unread = Buffer.alloc(0);
  return new Promise((resolve) => {
    function open(idBytes) {
      const id = idBytes.readUInt32BE();
      const reply = [idBytes, ...(streams.size === 0 ? [ZLIB_HEADER] : []), NO_HEADERS];
      socket.write(frame(CONTROL + SYN_REPLY, 0, Buffer.concat(reply)));
      const output = new Writable({
        write: (chunk, _, done) => socket.write(frame(id, 0, chunk), () => done()),
        final: (done) => socket.write(frame(id, FIN, Buffer.alloc(0)), () => done()),
      });
      streams.set(id, { input: new PassThrough().on("drain", () => socket.resume()), output });
      if (streams.size === names.length)
        resolve(Object.fromEntries([...streams.values()].map((stream, i) => [names[i], stream])));
    }

    socket.on("data", (chunk) => {
      unread = Buffer.concat([unread, chunk]);
      while (unread.length >= 8 && unread.length >= 8 + unread.readUIntBE(5, 3)) {
        const [first, flags] = [unread.readUInt32BE(), unread[4]];
        const payload = unread.subarray(8, 8 + unread.readUIntBE(5, 3));
        unread = unread.subarray(8 + payload.length);
        if (first === CONTROL + SYN_STREAM) open(payload.subarray(0, 4));
        else if (first === CONTROL + PING) socket.write(frame(first, 0, payload));
        else if (streams.has(first)) {
          const { input } = streams.get(first);
          if (payload.length > 0 && !input.write(payload)) socket.pause();
          if (flags & FIN) input.end(() => socket.resume());
        }
      }
    });
  });
}
