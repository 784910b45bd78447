import { getOwn } from "../../core/index.js";
import {
  isByte,
  isDateTime,
  isDay,
  isDuration,
  isEmail,
  isHostname,
  isIdnEmail,
  isIdnHostname,
  isInt32,
  isInt64,
  isIpv4,
  isIpv6,
  isIri,
  isIriReference,
  isIsoDateTime,
  isIsoTime,
  isJsonPointer,
  isJsonPointerUriFragment,
  isRegex,
  isRelativeJsonPointer,
  isTime,
  isUri,
  isUriReference,
  isUriTemplate,
  isUrl,
  isUuid,
} from "../base/index.js";

export const FORMAT_CHECKS: Readonly<Record<string, (value: never) => boolean>> = {
  byte: isByte,
  date: isDay,
  "date-time": isDateTime,
  duration: isDuration,
  email: isEmail,
  hostname: isHostname,
  "idn-email": isIdnEmail,
  "idn-hostname": isIdnHostname,
  int32: isInt32,
  int64: isInt64,
  ipv4: isIpv4,
  ipv6: isIpv6,
  iri: isIri,
  "iri-reference": isIriReference,
  "iso-date-time": isIsoDateTime,
  "iso-time": isIsoTime,
  "json-pointer": isJsonPointer,
  "json-pointer-uri-fragment": isJsonPointerUriFragment,
  regex: isRegex,
  "relative-json-pointer": isRelativeJsonPointer,
  time: isTime,
  uri: isUri,
  "uri-reference": isUriReference,
  "uri-template": isUriTemplate,
  url: isUrl,
  uuid: isUuid,
};

/** A format concerns either strings or numbers. */
export function typeOfFormat(name: string): "string" | "number" {
  return name === "int32" || name === "int64" ? "number" : "string";
}

/** An unknown format accepts everything. */
export function formatCheck(name: string): (value: unknown) => boolean {
  const [check, type] = [getOwn(FORMAT_CHECKS, name), typeOfFormat(name)];
  return (value) => typeof value !== type || !check || check(value as never);
}
