// Arguments for every generic that type-fest exports. A test fails if one is missing here.

/** The utilities that take the same arguments, by those arguments. */
const USES = {
  User: `IsEmptyObject IfEmptyObject NonEmptyObject Writable WritableDeep OmitIndexSignature PartialDeep RequiredDeep
    PartialOnUndefinedDeep UndefinedOnPartialDeep ReadonlyDeep Promisable Arrayable Optional InvariantOf SetNonNullable
    NonNullableDeep ValueOf Stringified Entry Entries Simplify SimplifyDeep Jsonify LiteralToPrimitiveDeep KeyAsString
    OptionalKeysOf HasOptionalKeys RequiredKeysOf HasRequiredKeys ReadonlyKeysOf HasReadonlyKeys WritableKeysOf
    HasWritableKeys IsAny IfAny IsNever IfNever IsUnknown IfUnknown Paths IsNull IfNull IsUndefined IsUnion IsOptional
    IsNullable CamelCasedProperties CamelCasedPropertiesDeep KebabCasedProperties KebabCasedPropertiesDeep
    PascalCasedProperties PascalCasedPropertiesDeep SnakeCasedProperties SnakeCasedPropertiesDeep ConditionalSimplify
    ConditionalSimplifyDeep RequireAtLeastOne RequireExactlyOne RequireAllOrNone RequireOneOrNone NonEmptyTuple`,
  'User, "nick_name"':
    "Except SetOptional SetReadonly SetRequired IsOptionalKeyOf IsRequiredKeyOf IsReadonlyKeyOf IsWritableKeyOf",
  'User, "home.zip_code"': "PickDeep OmitDeep SetRequiredDeep SetNonNullableDeep Get",
  "User, string": "ConditionalExcept ConditionalKeys ConditionalPick ConditionalPickDeep Schema",
  "User, { nick_name: number }": "Merge ObjectMerge MergeDeep OverrideProperties Spread",
  "User, User": "Exact IsEqual ExtendsStrict",
  'User, "."': "DelimiterCasedProperties DelimiterCasedPropertiesDeep",
  'User, "nick_name", number': "SetFieldType",
  'User, { nick_name: "nick" }': "RenameKeys",
  "Partial<User>": "UnwrapPartial",
  "Required<User>": "UnwrapRequired",
  "{ [key: string]: number; a: 1 }": "PickIndexSignature",
  "{ a: string }": "SingleKeyObject",
  "{ a: string }, { b: number }": "MergeExclusive",
  '"kind", { a: { x: number }; b: { y: string } }': "TaggedUnion",
  Shape: "KeysOfUnion AllUnionFields SharedUnionFields SharedUnionFieldsDeep ExclusifyUnion UnionLength",
  'Shape, "kind"': "DistributedOmit DistributedPick",
  "{ a: string } | { b: number }": "UnionToIntersection",
  '"a" | "b" | 1, "a"': "ExtractStrict ExcludeStrict ExcludeExactly ExtractExactly",
  '"a" | "b", string': "LiteralUnion",
  // With more members, their order is the compiler's own, and differs between compilers.
  '"only"': "UnionToTuple UnionMember",
  'string, "Id"': "Opaque Tagged",
  'fest.Opaque<string, "Id">': "UnwrapOpaque",
  'fest.Tagged<string, "Id">': "UnwrapTagged",
  'fest.Tagged<string, "Id", 1>, "Id"': "GetTagMetadata",
  "() => Promise<User>": "AsyncReturnType",
  "number, 2": "FixedLengthArray MultidimensionalArray MultidimensionalReadonlyArray ReadonlyTuple",
  "2, string": "TupleOf",
  "[string, number, User]": `IterableElement TupleToObject TupleToUnion IsTuple ArrayIndices ArrayValues ArraySlice ArrayTail
    ArrayElement ArrayLength ArrayReverse LastArrayElement`,
  "[string, ...number[]]": "SplitOnRestElement ExtractRestElement ExcludeRestElement",
  "[string, number, User], 1, 1": "ArraySplice",
  '["a", "b"], "a"': "AllExtend SomeExtend Includes Join",
  "[true, false]": "AndAll OrAll",
  "true, false": "And Or Xor",
  "true, User, null": "If",
  "-1.5 | -1 | 2": `Finite Integer Float NegativeFloat Negative NonNegative NegativeInteger NonNegativeInteger IsNegative
    IsInteger IsFloat Absolute LiteralToPrimitive IsLiteral IsNumericLiteral IsBooleanLiteral IsSymbolLiteral`,
  "1 | 3": "UnionMax",
  "0, 10": "GreaterThan GreaterThanOrEqual LessThan LessThanOrEqual Sum Subtract IntRange IntClosedRange",
  '"foo_bar baz"': `NonEmptyString StringSlice IsStringLiteral IsLowercase IsUppercase CamelCase KebabCase PascalCase SnakeCase
    ScreamingSnakeCase Words Trim StringToArray StringLength`,
  '"_foo_bar_", "_"': "DelimiterCase Split RemovePrefix RemoveSuffix",
  '"foo", "o", "a"': "Replace",
  '"ab", 3': "StringRepeat",
  '"12"': "StringToNumber",
  '"Date"': "FindGlobalInstanceType",
};

/** These give functions. */
export const NO_DATA = `SetReturnType SetParameterType Asyncify FindGlobalType Class Constructor AbstractClass
  AbstractConstructor`.split(/\s+/);

const uses = Object.entries(USES).flatMap(([args, names]) => names.split(/\s+/).map((name) => ({ name, args })));

export const UTILITIES = uses.map(({ name }) => name);

export const TYPE_FEST_TYPES = uses.map(({ name, args }) => `fest.${name}<${args}>`);

export const TYPE_FEST_SOURCE = `import type * as fest from "type-fest";
interface Address { street: string; zip_code?: string | null }
interface User { readonly user_id: number; nick_name?: string; home: Address; past_homes: Address[]; spot: [number, number] }
type Shape = { kind: "circle"; radius: number } | { kind: "square"; side: number };
${uses.map(({ name, args }) => `export type ${name} = fest.${name}<${args}>;`).join("\n")}`;
