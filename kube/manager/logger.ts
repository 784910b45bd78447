type Fields = Readonly<Record<string, unknown>>;

/** `console` is one, and so is a winston logger. */
export type Logger = Readonly<Record<"info" | "warn" | "error", (message: string, fields?: Fields) => void>>;

function loggerOf(write: (level: keyof Logger, message: string, fields?: Fields) => void): Logger {
  return {
    info: (message, fields) => write("info", message, fields),
    warn: (message, fields) => write("warn", message, fields),
    error: (message, fields) => write("error", message, fields),
  };
}

const printable = (_: string, value: unknown): unknown =>
  value instanceof Error ? (value.stack ?? value.message) : typeof value === "bigint" ? String(value) : value;

/** One line of JSON for each entry, on standard error. */
export const JSON_LINES = /* @__PURE__ */ loggerOf((level, msg, fields) => {
  const head = { level, ts: new Date().toISOString(), msg };
  try {
    console.error(JSON.stringify({ ...head, ...fields }, printable));
  } catch {
    console.error(JSON.stringify({ ...head, fields: "not JSON" }));
  }
});

export function withFields(logger: Logger, own: Fields): Logger {
  return loggerOf((level, message, fields) => logger[level](message, { ...own, ...fields }));
}
