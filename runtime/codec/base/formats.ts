// The formats that the engine's own patterns check in linear time, with the verdicts of ajv-formats. No pattern here
// repeats a group without a limit, which would overflow the engine's stack on a long text.

export function isEmail(text: string): boolean {
  if (!/^(?!\.)[\w!#-'*+./=?^`{-~-]*[\w!#-'*+/=?^`{-~-]@[a-z\d][a-z\d-]*\.[a-z\d.-]*[a-z\d]$/i.test(text)) return false;
  const at = text.indexOf("@");
  return !text.includes("..") && !text.includes(".-", at) && !text.includes("-.", at);
}

export function isUuid(text: string): boolean {
  return /^(?:urn:uuid:)?[\da-f]{8}-[\da-f]{4}-[\da-f]{4}-[\da-f]{4}-[\da-f]{12}$/i.test(text);
}

export function isByte(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z\d+/]*={0,2}$/.test(text);
}

export function isDuration(text: string): boolean {
  return /^P(?!$)(?:\d+W|(?:\d+Y)?(?:\d+M)?(?:\d+D)?(?:T(?!$)(?:\d+H)?(?:\d+M)?(?:\d+S)?)?)$/.test(text);
}

export function isRegex(source: string): boolean {
  try {
    RegExp(source);
    return !/[^\\]\\Z/.test(source);
  } catch {
    return false;
  }
}

export function isInt32(value: number): boolean {
  return value === (value | 0);
}

export function isInt64(value: number): boolean {
  return Number.isInteger(value);
}

function beginsWithDay(text: string): boolean {
  if (/^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])/.test(text)) return true;
  const [, year, month, day] = /^(\d{4})-(0[1-9]|1[0-2])-(29|3\d)/.exec(text) ?? [];
  // The calendar repeats every 400 years, and `Date` takes a year below 100 for one in the 1900s.
  return +day! <= new Date(Date.UTC(+year! + 400, +month!, 0)).getUTCDate();
}

export function isDay(text: string): boolean {
  return text.length === 10 && beginsWithDay(text);
}

export function isTime(text: string): boolean {
  if (/^(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)$/i.test(text)) return true;
  const [, hour, minute, sign = "+", zoneHours = 0, zoneMinutes = 0] =
    /^(\d\d):(\d\d):(?:[0-5]\d|60)(?:\.\d+)?(?:z|([+-])([01]\d|2[0-3])(?::?([0-5]\d))?)$/i.exec(text) ?? [];
  // A leap second ends the day in UTC.
  const minutes = +minute! - +(sign + zoneMinutes);
  const hours = +hour! - +(sign + zoneHours) - +(minutes < 0);
  return (minutes === 59 || minutes === -1) && (hours === 23 || hours === -1);
}

export function isDateTime(text: string): boolean {
  return (text[10] === "T" || /t|\s/.test(text.charAt(10))) && beginsWithDay(text) && isTime(text.slice(11));
}

/** These two may leave the zone out. */
export function isIsoTime(text: string): boolean {
  return isTime(text) || isTime(`${text}Z`);
}

export function isIsoDateTime(text: string): boolean {
  return isDateTime(text) || isDateTime(`${text}Z`);
}
