/** Throws unless Kubernetes takes it as the name of a Service or a namespace. */
export function checkName(what: string, name: string, maxLength = 63): void {
  if (typeof name === "string" && /^[a-z](?:[a-z\d-]*[a-z\d])?$/.test(name) && name.length <= maxLength) return;
  throw new TypeError(
    `${what} cannot be ${JSON.stringify(name)}. Use up to ${maxLength} lower-case letters, digits and "-", and begin with a letter.`,
  );
}
