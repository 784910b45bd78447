import { fullFormats } from "ajv-formats/dist/formats.js";
import type { FormatPatterns } from "../codec/index.js";

/** The patterns of those of the formats that have some. */
export function formatPatterns(names: Iterable<string>): FormatPatterns {
  const table: Record<string, unknown> = {
    ...fullFormats,
    // ajv-formats keeps the patterns of these two to itself.
    uri: [/^[a-z][a-z\d+.-]*:[^?#"][^"]*$/i, fullFormats["uri-reference"]],
    byte: /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/m,
  };
  const entries = [...names].map(
    (name) => [name, [table[name]].flat().filter((one) => one instanceof RegExp)] as const,
  );
  return Object.fromEntries(
    entries
      .filter(([, all]) => all.length > 0)
      .map(([name, all]) => [name, all.map(({ source, flags }) => [source, flags] as const)]),
  );
}
