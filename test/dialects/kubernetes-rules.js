// Tags on a type, which the build and the real server must both refuse, or both take.
const RANGE = "{ /** @default 1 */ min?: number; /** @default 2 */ max?: number }";
const EMBEDDED = "@x-kubernetes-embedded-resource true";

export const FAULTY = [
  ["@rule self.mni > 0", RANGE, 'has no field "mni". Rules can see: min, max'],
  ["@rule has(self.mni)", RANGE, 'has no field "mni"'],
  ["@rule self.max-size > 0", '{ "max-size": number }', "Write max__dash__size"],
  ["@rule slef > 0", "number", 'no variable "slef"'],
  ["@rule self.min", RANGE, "gives a double, not a bool"],
  ["@rule self != 0", "number", "A plain number is a double"],
  ["@rule self % 2 == 0", "number", "A plain number is a double"],
  ["@rule self != null", "string | null", "has(self.field)"],
  ["@rule self.startsWith('2')", "Date", "timestamp and string"],
  ["@rule self.a == self.b", "{ a: { n: 1 }; b: { n: 1 } }", "object and object"],
  ["@maxItems 3 @rule self.all(x, x.nmae != '')", "{ name: string }[]", 'x has no field "nmae"'],
  ['@rule { rule: "self > 0", messageExpression: "self" }', "number", "not a string"],
  ['@rule { rule: "oldSelf > 0", optionalOldSelf: true }', "number", "optional(double)"],
  [`${EMBEDDED} @rule self.metadata.namespace != ''`, "{}", 'no field "namespace"'],
  ["@default 0 @rule self > 0", "number", "is false"],
  ["@default {} @rule self.min <= self.max", RANGE, 'reads "min", which is absent'],
  ['@default [{ "n": 0 }]', "{ /** @integer @rule self != 0 */ n: number }[]", "on default/0/n"],
  ['@default "B" @maxLength 9 @rule self.matches("^[[:lower:]]+$")', "string", "is false"],
  [String.raw`@pattern ^\p{Emoji}$`, "string", "cannot compile the pattern"],
  [String.raw`@pattern ^\p{Alphabetic}$`, "string", "cannot compile the pattern"],
  [String.raw`@pattern ^\p{sc=Grek}$`, "string", "cannot compile the pattern"],
  ['@format cidr @default "10.0.0.0/33"', "string", "would refuse the default"],
  ['@format cidr @default "10.0.0.0"', "string", "would refuse the default"],
  ['@format mac @default "00:11"', "string", "would refuse the default"],
  ['@format k8s-short-name @default "A"', "string", "would refuse the default"],
  [`${EMBEDDED} @default {}`, "{}", "needs its apiVersion"],
];

export const SOUND = [
  ["@rule self != 0.0 && self > 0", "number"],
  ["@integer @default 2 @rule self % 2 == 0", "number"],
  [
    "@rule self.max__dash__size > 0 && self.namespace != self.__if__",
    '{ "max-size": number; namespace: string; if: string }',
  ],
  ["@default {} @rule !has(self.min) || self.min <= self.?max.orValue(9.0)", RANGE],
  ["@rule self == oldSelf", RANGE],
  ['@default { "matches": [] } @rule self.matches.size() < 2', "{ matches: string[] }"],
  ['@rule { rule: "!oldSelf.hasValue() || oldSelf.value() < self", optionalOldSelf: true }', "number"],
  [`@rule { rule: "self > 0", messageExpression: "'%s of %d'.format([{'a': 1, 'b': ''}, 1])" }`, "number"],
  ["@maxItems 3 @rule self.all(i, x, i == 0 || x > self[i - 1])", "number[]"],
  ["@maxLength 9 @rule isQuantity(self) && quantity(self).isLessThan(quantity('1Gi'))", "string"],
  ["@maxLength 9 @rule !format.dns1123Label().validate(self).hasValue()", "string"],
  ["@rule type(self) == int ? self > 0 : self.endsWith('%')", "import('schemafor').Integer | string"],
  ['@default "ab" @maxLength 9 @rule self.matches(r"(?i)^A[[:lower:]]\\z")', "string"],
  [
    `${EMBEDDED} @default { "apiVersion": "v1", "kind": "Pod" } @rule self.kind != '' || self.metadata.name != ''`,
    "{}",
  ],
  [String.raw`@default "aéb" @pattern ^\p{ASCII}[^\p{ASCII}]\p{Letter}$`, "string"],
  ['@format cidr @default "fd00::/8"', "string"],
];
