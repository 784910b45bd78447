/** Go takes leading zeros here. */
function isIpv4(text: string): boolean {
  return /^\d+(?:\.\d+){3}$/.test(text) && text.split(".").every((part) => Number(part) <= 255);
}

function isIpv6(text: string): boolean {
  return /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text.replace(/\b0+(?=[\da-f])/gi, "")}]`);
}

function isCidr(text: string): boolean {
  const [, address = "", bits] = /^([^/]*)\/(\d+)$/.exec(text) ?? [];
  return isIpv4(address) ? Number(bits) <= 32 : isIpv6(address) && Number(bits) <= 128;
}

function uuid(version: string, variant: string): RegExp {
  return new RegExp(`^[\\da-f]{8}-?[\\da-f]{4}-?${version}[\\da-f]{3}-?${variant}[\\da-f]{3}-?[\\da-f]{12}$`, "i");
}

/** The server's own string formats. Each test takes at least what the server does. */
export const SERVER_FORMATS: Readonly<Record<string, RegExp | ((text: string) => boolean)>> = {
  duration: /\d\s*[a-zµ]|^0$/i,
  ipv4: (text) => isIpv4(text) || (text.includes(".") && isIpv6(text)),
  ipv6: isIpv6,
  cidr: isCidr,
  mac: /^[\da-f]{2}(?:[:.-]?[\da-f]{2}){5,19}$/i,
  uuid: uuid("[\\da-f]", "[\\da-f]"),
  uuid3: uuid("3", "[\\da-f]"),
  uuid4: uuid("4", "[89ab]"),
  uuid5: uuid("5", "[89ab]"),
  bsonobjectid: /^[\da-f]{24}$/i,
  byte: /^[\w+/=\r\n-]*$/,
  hexcolor: /^#?(?:[\da-f]{3}){1,2}$/i,
  rgbcolor: /^rgb\([\d\s,]+\)$/,
  ssn: /^\d{3}[- ]?\d{2}[- ]?\d{4}$/,
  uri: /^(?:\/|\*$|[a-z][a-z\d+.-]*:)/i,
  email: /.@./s,
  hostname: /^[^\s/:@]+$/,
  "k8s-short-name": /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/,
  "k8s-long-name": /^[a-z\d](?:[a-z\d.-]{0,251}[a-z\d])?$/,
};
