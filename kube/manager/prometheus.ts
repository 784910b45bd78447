// Prometheus' text format, for the few kinds of metric that an operator has.

type Labels = Readonly<Record<string, string>>;

export interface Registry {
  /** Gives a function that adds to one series. Adding 0 makes the series appear. */
  counter(name: string, help: string): (labels: Labels, amount?: number) => void;
  /** Gives a function that says how one series is read. */
  gauge(name: string, help: string): (labels: Labels, read: () => number) => void;
  /** Of seconds. */
  histogram(name: string, help: string): (labels: Labels, seconds: number) => void;
  text(): string;
}

const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, Infinity];

const numeral = (value: number): string => (value === Infinity ? "+Inf" : `${value}`);

function textOf(labels: Labels): string {
  const escaped = (value: string): string => value.replace(/[\\"]/g, "\\$&").replaceAll("\n", "\\n");
  return Object.entries(labels)
    .map(([name, value]) => `${name}="${escaped(value)}"`)
    .join();
}

export function createRegistry(): Registry {
  const families: (() => string[])[] = [];

  /** The series are kept by the text of their labels. */
  function family<Series>(
    name: string,
    help: string,
    type: string,
    print: (labels: string, series: Series) => string[],
  ): Map<string, Series> {
    const all = new Map<string, Series>();
    const head = [`# HELP ${name} ${help}`, `# TYPE ${name} ${type}`];
    families.push(() => (all.size === 0 ? [] : [...head, ...[...all].flatMap((entry) => print(...entry))]));
    return all;
  }

  return {
    counter(name, help) {
      const all = family<number>(name, help, "counter", (labels, count) => [`${name}{${labels}} ${count}`]);
      return (labels, amount = 1) => void all.set(textOf(labels), (all.get(textOf(labels)) ?? 0) + amount);
    },
    gauge(name, help) {
      const all = family<() => number>(name, help, "gauge", (labels, read) => [
        `${name}{${labels}} ${numeral(read())}`,
      ]);
      return (labels, read) => void all.set(textOf(labels), read);
    },
    histogram(name, help) {
      const all = family<{ counts: number[]; sum: number }>(name, help, "histogram", (labels, { counts, sum }) => [
        ...BUCKETS.map((limit, i) => `${name}_bucket{${labels},le="${numeral(limit)}"} ${counts[i]}`),
        `${name}_sum{${labels}} ${sum}`,
        `${name}_count{${labels}} ${counts.at(-1)}`,
      ]);
      return (labels, seconds) => {
        const { counts, sum } = all.get(textOf(labels)) ?? { counts: [], sum: 0 };
        all.set(textOf(labels), {
          counts: BUCKETS.map((limit, i) => (counts[i] ?? 0) + +(seconds <= limit)),
          sum: sum + seconds,
        });
      };
    },
    text: () => families.flatMap((lines) => lines().map((line) => `${line}\n`)).join(""),
  };
}
