import { STRING, UNKNOWN, type Kind, type Type } from "./types.js";

/** `operands -> result`, with a method's receiver first. `T` is the element of the first operand. */
type Overloads = readonly string[];

const NUMBERS = ["int", "uint", "double"];
const alike = (kinds: readonly string[], result?: string): string[] =>
  kinds.map((kind) => `${kind} ${kind} -> ${result ?? kind}`);
const ORDER = [
  ...NUMBERS.flatMap((left) => NUMBERS.map((right) => `${left} ${right} -> bool`)),
  ...alike(["bool", "string", "bytes", "timestamp", "duration"], "bool"),
];
const SIZE = ["string -> int", "bytes -> int", "list -> int", "map -> int"];
const TEST = ["string string -> bool"];
const EDIT = ["string -> string"];
const POSITION = ["string string -> int", "string string int -> int", "list any -> int"];
const PARSES = ["string -> bool"];
const converts = (result: string, from: string): string[] =>
  [result, ...from.split(" ")].map((kind) => `${kind} -> ${result}`);

export const OPERATORS: Readonly<Record<string, Overloads>> = {
  "<": ORDER,
  "<=": ORDER,
  ">": ORDER,
  ">=": ORDER,
  "+": [
    ...alike([...NUMBERS, "string", "bytes", "duration", "list"]),
    "timestamp duration -> timestamp",
    "duration timestamp -> timestamp",
  ],
  "-": [...alike([...NUMBERS, "duration"]), "timestamp timestamp -> duration", "timestamp duration -> timestamp"],
  "*": alike(NUMBERS),
  "/": alike(NUMBERS),
  "%": alike(["int", "uint"]),
  "&&": alike(["bool"]),
  "||": alike(["bool"]),
  "!_": ["bool -> bool"],
  "-_": ["int -> int", "double -> double"],
};

export const FUNCTIONS: Readonly<Record<string, Overloads>> = {
  size: SIZE,
  matches: TEST,
  int: converts("int", "uint double string timestamp duration"),
  uint: converts("uint", "int double string"),
  double: converts("double", "int uint string"),
  string: converts("string", "int uint double bool bytes timestamp duration"),
  bool: converts("bool", "string"),
  bytes: converts("bytes", "string"),
  timestamp: converts("timestamp", "string int"),
  duration: converts("duration", "string int"),
  isURL: PARSES,
  isIP: PARSES,
  isCIDR: PARSES,
  isQuantity: PARSES,
};

export const METHODS: Readonly<Record<string, Overloads>> = {
  size: SIZE,
  contains: TEST,
  startsWith: TEST,
  endsWith: TEST,
  matches: TEST,
  lowerAscii: EDIT,
  upperAscii: EDIT,
  trim: EDIT,
  charAt: ["string int -> string"],
  substring: ["string int -> string", "string int int -> string"],
  replace: ["string string string -> string", "string string string int -> string"],
  split: ["string string -> strings", "string string int -> strings"],
  find: ["string string -> string"],
  findAll: ["string string -> strings", "string string int -> strings"],
  format: ["string list -> string"],
  indexOf: POSITION,
  lastIndexOf: POSITION,
  join: ["list -> string", "list string -> string"],
  isSorted: ["list -> bool"],
  sum: ["list -> T"],
  min: ["list -> T"],
  max: ["list -> T"],
  hasValue: ["optional -> bool"],
  value: ["optional -> T"],
  orValue: ["optional any -> any"],
};

/** The rest of what Kubernetes 1.37 has. Their types are left to the server. */
export const OTHER_NAMES = new Set(
  `dyn type url ip cidr quantity semver isSemver sign add sub asInteger isInteger asApproximateFloat compareTo
  isGreaterThan isLessThan major minor patch containsIP containsCIDR family masked prefixLength isGlobalUnicast
  isLinkLocalMulticast isLinkLocalUnicast isLoopback isUnspecified getEscapedPath getHost getHostname getPort getQuery
  getScheme validate distinct flatten reverse slice sort includes first last or unwrapOpt getDate getDayOfMonth
  getDayOfWeek getDayOfYear getFullYear getHours getMilliseconds getMinutes getMonth getSeconds`.split(/\s+/),
);

/** The names that need no variable: types, and the first word of a qualified name. */
export const GLOBAL_NAME =
  /^(?:bool|bytes|double|dyn|int|uint|list|map|string|type|null_type|optional_type|optional|sets|strings|lists|format|ip|net|google|kubernetes|math|base64|regex|cel|jsonpatch)$/;

/** The methods whose cost grows with their receiver. */
export const WALKS =
  /^(?:matches|contains|find|findAll|replace|split|(?:i|lastI)ndexOf|(?:low|upp)erAscii|trim|substring|join|isSorted|sum|min|max)$/;

/** The result for these operands; `undefined` if no overload takes them. */
export function resultOf(overloads: Overloads, operands: readonly Type[]): Type | undefined {
  const results = overloads.flatMap((overload) => {
    const words = overload.split(" ");
    const fits = operands.every(({ kind }, i) => kind === "unknown" || words[i] === kind || words[i] === "any");
    return fits && words.length === operands.length + 2 ? words.at(-1)! : [];
  });
  const [result] = results;
  if (result === undefined) return undefined;
  if (result === "any" || results.some((other) => other !== result)) return UNKNOWN;
  if (result === "T") return operands[0]!.element ?? UNKNOWN;
  // An unknown operand may be of a type with overloads of its own.
  if (result !== "bool" && operands.some(({ kind }) => kind === "unknown") && operands.length > 1) return UNKNOWN;
  return result === "strings" ? { kind: "list", element: STRING } : { kind: result as Kind };
}
