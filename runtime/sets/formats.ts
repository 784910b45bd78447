import { getOwn } from "../core/index.js";
import { KUBERNETES_FORMATS } from "./kubernetes-formats.js";

/** What can be said of a format in patterns, which is what proofs and examples are made from. */
export interface FormatFacts {
  /** Every text that matches has the format, and is plain to read. */
  readonly typical: string;
  /** Every text of the format matches. */
  readonly outer?: string;
  /** Whether `outer` matches no other text. */
  readonly isExact?: true;
  /** The formats that each of its texts has as well. */
  readonly implies?: readonly string[];
}

const NAME = "[a-z]+\\d*";
const HOST = "(?:[a-z]{1,40}\\.)?example\\.(?:com|org)";
const DAY = "20[23]\\d-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])";
const CLOCK = "(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{3})?";
const ZONE = "(?:Z|[+-]0\\d:00)";
const ANY_DAY = "\\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])";
const ANY_CLOCK = "\\d\\d:\\d\\d:[0-6]\\d(?:\\.\\d+)?";
const ANY_ZONE = "(?:[zZ]|[+-][0-2]\\d(?::?[0-5]\\d)?)";
const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const WEB = `https://${HOST}(?:/[a-z\\d]+)*`;
const POINTER = "(?:/[a-z\\d]+)+";
const hex = (digits: string, ...counts: number[]): string =>
  counts.map((count) => `[\\d${digits}]{${count}}`).join("-");
const EMAIL_ATOM = "[\\w!#-'*+/=?^`{-~-]+";
const LABEL = "[a-zA-Z\\d](?:[a-zA-Z\\d-]*[a-zA-Z\\d])?";

/** The patterns are of whole texts, and are given without their anchors. */
export const FORMAT_FACTS: Readonly<Record<string, FormatFacts>> = {
  byte: {
    typical: "(?:[A-Za-z\\d]{4})+",
    outer: "(?:[A-Za-z\\d+/]{4})*(?:[A-Za-z\\d+/]{2}==|[A-Za-z\\d+/]{3}=)?",
    isExact: true,
  },
  date: { typical: DAY, outer: ANY_DAY },
  "date-time": {
    typical: `${DAY}T${CLOCK}${ZONE}`,
    outer: `${ANY_DAY}[Tt\\s]${ANY_CLOCK}${ANY_ZONE}`,
    implies: ["iso-date-time"],
  },
  duration: { typical: "P[1-9]\\d?D|PT[1-9]\\d?[HMS]", outer: "P[\\dYMWDTHS]+[YMWDHS]" },
  email: {
    typical: `${NAME}@${HOST}`,
    outer: `${EMAIL_ATOM}(?:\\.${EMAIL_ATOM})*@${LABEL}(?:\\.${LABEL})+`,
    isExact: true,
  },
  hostname: { typical: HOST, outer: `(?=[^]{1,253}\\.?$)${LABEL}(?:\\.${LABEL})*\\.?` },
  "idn-email": { typical: `[a-zé]{1,40}@${HOST}`, outer: "[^]+@[^]+" },
  "idn-hostname": { typical: `(?:é\\.)?${HOST}`, outer: "[^]+" },
  ipv4: { typical: `192\\.0\\.2\\.${OCTET}`, outer: `${OCTET}(?:\\.${OCTET}){3}`, isExact: true },
  ipv6: { typical: "2001:db8::[\\da-f]{1,4}", outer: "(?=.*:.*:)[\\da-fA-F:.]{2,45}" },
  iri: { typical: `${WEB}(?:/é)?`, outer: "[a-zA-Z][a-zA-Z\\d+.-]*:[^\\0- ]*", implies: ["iri-reference"] },
  "iri-reference": { typical: `${POINTER}(?:/é)?`, outer: "[^\\0- ]*" },
  "iso-date-time": { typical: `${DAY}T${CLOCK}${ZONE}?`, outer: `${ANY_DAY}[Tt\\s]${ANY_CLOCK}${ANY_ZONE}?` },
  "iso-time": { typical: `${CLOCK}${ZONE}?`, outer: `${ANY_CLOCK}${ANY_ZONE}?` },
  "json-pointer": { typical: POINTER, outer: "(?:/(?:[^~]|~[01])*)?", isExact: true },
  "json-pointer-uri-fragment": { typical: `#${POINTER}`, outer: "#(?:/[!-~]*)?" },
  regex: { typical: "\\^?[a-z]+\\$?" },
  "relative-json-pointer": {
    typical: `\\d${POINTER}`,
    outer: "(?:0|[1-9]\\d*)(?:#|(?:/(?:[^~]|~[01])*)?)",
    isExact: true,
  },
  time: { typical: `${CLOCK}${ZONE}`, outer: `${ANY_CLOCK}${ANY_ZONE}`, implies: ["iso-time"] },
  uri: { typical: WEB, outer: "[a-zA-Z][a-zA-Z\\d+.-]*:[!-~]+", implies: ["uri-reference"] },
  "uri-reference": { typical: POINTER, outer: "[!-~]*" },
  "uri-template": { typical: `${WEB}(?:/\\{[a-z]+\\})?`, outer: "[^\\0- ]*" },
  url: { typical: WEB, outer: "[a-zA-Z]{3,5}://[^]{4,}" },
  uuid: {
    typical: `${hex("a-f", 8, 4)}-4${hex("a-f", 3)}-[89ab]${hex("a-f", 3, 12)}`,
    outer: `(?:[uU][rR][nN]:[uU][uU][iI][dD]:)?${hex("a-fA-F", 8, 4, 4, 4, 12)}`,
    isExact: true,
  },
};

export function factsOf(name: string): FormatFacts | undefined {
  return getOwn(FORMAT_FACTS, name) ?? KUBERNETES_FORMATS.get(name);
}

export function whole(pattern: string): string {
  return pattern.startsWith("(?=") ? `^${pattern}$` : `^(?:${pattern})$`;
}
