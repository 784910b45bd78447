/** The server's account of a failure. */
export interface Status {
  kind?: "Status";
  status?: "Success" | "Failure";
  code?: number;
  reason?: string;
  message?: string;
  details?: {
    name?: string;
    group?: string;
    kind?: string;
    retryAfterSeconds?: number;
    causes?: { reason?: string; message?: string; field?: string }[];
  };
}

/** The server answered, and said no. */
export class ApiError extends Error {
  override name = "ApiError";
  readonly code: number;
  /** Such as `NotFound`, `AlreadyExists` or `Conflict`; empty if the server gave none. */
  readonly reason: string;
  readonly status: Status;

  constructor(status: Status & { code: number }, request?: string) {
    super(`${request ? `${request}: ` : ""}${status.code} ${status.message ?? status.reason ?? ""}`.trimEnd());
    this.code = status.code;
    this.reason = status.reason ?? "";
    this.status = status;
  }
}

/** No whole answer came: the connection failed, was cut, or stayed silent. A write may still have been made. */
export class ConnectionError extends Error {
  override name = "ConnectionError";
  /** Node's code, such as `ECONNREFUSED`; `ETIMEDOUT` for the client's own timeouts. */
  readonly code: string | undefined;

  constructor(message: string, code?: string) {
    super(message);
    this.code = code;
  }
}

/** The kubeconfig cannot be used, or gives no credentials. */
export class ConfigError extends Error {
  override name = "ConfigError";
}

/** Whether a write failed because someone else changed the object after it was read. `wasPresent` is what that read found. */
export function isRace(failure: unknown, wasPresent: boolean): boolean {
  return failure instanceof ApiError && (failure.code === 409 || (failure.code === 404 && wasPresent));
}
