// CEL rules on one object type: mostly well typed, with a wrong operand now and then.
const text = { type: "string", maxLength: 8 };
const list = (items) => ({ type: "array", maxItems: 3, items });
const item = () => ({ type: "object", properties: { name: text, n: { type: "integer" } } });

export const SUBJECT = {
  type: "object",
  properties: {
    i: { type: "integer" },
    d: { type: "number" },
    s: text,
    b: { type: "boolean" },
    maybe: { ...text, nullable: true },
    "a-b": { type: "integer" },
    namespace: text,
    at: { type: "string", format: "date-time" },
    span: { type: "string", format: "duration" },
    raw: { ...text, format: "byte" },
    port: { "x-kubernetes-int-or-string": true, maxLength: 8 },
    ints: list({ type: "integer" }),
    tags: { ...list(text), "x-kubernetes-list-type": "set" },
    items: list(item()),
    one: item(),
    counts: { type: "object", maxProperties: 3, additionalProperties: { type: "integer" } },
  },
};

export const VALUE = {
  i: 2,
  d: 1,
  s: "ab",
  b: true,
  "a-b": 0,
  namespace: "é",
  at: "2030-01-02T03:04:05Z",
  span: "90s",
  raw: "YQ==",
  port: 80,
  ints: [1, 2],
  tags: ["b", "a"],
  items: [{ name: "a", n: 1 }, { name: "b" }],
  one: { n: 1 },
  counts: { a: 1 },
};

// `<kind>` is a hole. The forms without one are the leaves.
const FORMS = {
  bool: `true; self.b; has(self.one.name); has(self.maybe); has(self.counts.a); self.?one.?n.hasValue(); <int> == <int>;
    <double> != <double>; <string> == <string>; <int> < <double>; <double> >= <double>; <string> < <string>;
    <time> > <time>; <span> <= <span>; (<bool> && <bool>); (<bool> || <bool>); !(<bool>); <int> in <ints>;
    <string> in <strings>; <string> in self.counts; <ints> == <ints>; <strings> == <strings>; <any> == <any>;
    <any> != null; <string>.startsWith(<string>); <string>.contains(<string>); <string>.matches('^a');
    <ints>.all(x, x > <int>); <strings>.exists(x, x == <string>); self.items.exists_one(x, x.n == <int>);
    self.counts.all(k, v, v > <int> && k != <string>); <ints>.isSorted(); isURL(<string>); (<bool> ? <bool> : <bool>);
    sets.contains(<ints>, <ints>); type(<any>) == int; <bytes> == <bytes>`,
  int: `1; 0; self.i; self.a__dash__b; self.one.n; self.port; oldSelf.i; self.counts.a; (<int> + <int>); (<int> % 2);
    (<int> / 2); -(<int>); size(<any>); <string>.size(); <ints>[<int>]; self.counts[<string>]; int(<any>); <ints>.sum();
    <string>.indexOf(<string>); self.?i.orValue(<int>); self.counts[?'z'].orValue(<int>); <time>.getHours()`,
  double: `1.0; .5; self.d; (<double> * <double>); (<double> - <double>); double(<any>); (<bool> ? <double> : <double>)`,
  string: `'ab'; ''; self.s; self.maybe; self.namespace; self.__namespace__; self.port; self.items[0].name;
    (<string> + <string>); string(<any>); <string>.upperAscii(); <string>.substring(<int>); <strings>.join('-');
    '%s %d'.format([<any>, 1]); <string>.replace('a', <string>)`,
  bytes: `b'a'; self.raw; bytes(<string>)`,
  time: `self.at; timestamp('2031-01-01T00:00:00Z'); (<time> + <span>)`,
  span: `self.span; duration('1m'); (<time> - <time>); (<span> + <span>)`,
  ints: `self.ints; []; [1, 2]; [<int>, <int>]; [?self.?i, 1]; (<ints> + <ints>); self.items.map(x, x.n);
    <ints>.filter(x, x > <int>); <strings>.map(x, x != '', size(x))`,
  strings: `self.tags; ['a', 'b']; <string>.split('a'); self.counts.map(k, k); (<strings> + <strings>)`,
  odd: `null; 1u; self; self.one; oldSelf.one; self.items[0]; self.items; self.counts; self.nope; self.i.x; self.?s;
    {'a': 1}; {'a': <any>, 'b': <any>}; dyn(<any>); self.one['n']; optional.of(<any>); quantity('1')`,
};

export function randomRules({ chance, pick }) {
  const kinds = Object.keys(FORMS);
  function make(wanted, depth) {
    const kind = wanted === "any" || chance(0.06) ? pick(kinds) : wanted;
    const forms = FORMS[kind].split(/;\s*/);
    const isLeaf = depth === 0 || (depth < 3 && chance(0.4));
    const form = pick(forms.filter((one) => /<\w+>/.test(one) !== isLeaf));
    return form.replace(/<(\w+)>/g, (_, inner) => make(inner, depth - 1));
  }
  return () => make("bool", 3);
}
