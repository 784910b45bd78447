const isLabel = (name: string, maxLength: number): boolean =>
  typeof name === "string" && /^[a-z\d](?:[a-z\d-]*[a-z\d])?$/.test(name) && name.length <= maxLength;

/** Throws unless Kubernetes takes it as the name of a Service. */
export function checkName(what: string, name: string, maxLength: number): void {
  if (isLabel(name, maxLength) && /^[a-z]/.test(name)) return;
  throw new TypeError(
    `${what} cannot be ${JSON.stringify(name)}. Use up to ${maxLength} lower-case letters, digits and "-", and begin with a letter.`,
  );
}

/** Unlike a Service's name, a namespace may begin with a digit. */
export function checkNamespace(what: string, name: string): void {
  if (isLabel(name, 63)) return;
  throw new TypeError(
    `${what} cannot be ${JSON.stringify(name)}. Use up to 63 lower-case letters, digits and "-", with no "-" at either end.`,
  );
}
