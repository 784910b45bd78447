/** A mistake in the user's setup or input. Its message says all, so it is shown without a stack trace. */
export class UserError extends Error {}
