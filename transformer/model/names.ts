export function safeName(text: string, fallback: string): string {
  if (/^[A-Za-z]\w*$/.test(text)) return text;
  const ascii = text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("ß", "ss");
  const name = ascii.replace(/[^\w.-]+/g, "_");
  // Ajv and other validators skip a definition called `__proto__`.
  return /[A-Za-z\d]/.test(name) && name !== "__proto__" ? name : fallback;
}
