/** A mistake in the user's setup or input. Its message says all, so it is shown without a stack trace. */
export class UserError extends Error {}

/** For a message that a host will print. The frames of our own code would only hide it. */
export function withoutStack(message: string): UserError {
  return Object.assign(new UserError(message), { stack: message, code: "ERR_SCHEMAFOR" });
}
