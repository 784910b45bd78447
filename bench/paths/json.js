// JSON.stringify neither checks nor strips. It gets values with no unknown keys, so that it writes the same text.
export const needsStrippedInput = true;
export const stringifyOrder = (value) => JSON.stringify(value);
export const stringifyRows = (value) => JSON.stringify(value);
