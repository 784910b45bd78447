// `preload = ["schemafor/bun"]` in bunfig.toml. The default export is the same plugin, for `Bun.build`.
import { spawn } from "node:child_process";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { readText } from "../../support/files/index.js";
import { withoutStack } from "../../support/index.js";
import { mayHaveCalls } from "../../transformer/candidates/index.js";
import { findTypeScript, type HostOptions } from "../project/index.js";
import { answerBun, type BunAnswer, type BunJob } from "./bun-answer.js";

interface BunPlugin {
  readonly name: string;
  setup(build: {
    onLoad(options: { filter: RegExp }, load: (args: { path: string }) => Loaded | Promise<Loaded>): unknown;
  }): void;
}

interface Loaded {
  readonly contents: string;
  readonly loader: "ts" | "tsx";
}

/** Bun does not exit while it reads a child's pipe, so a child that has had no work for this long is ended. */
const IDLE_MS = 200;

const NO_NODE: BunAnswer = {
  errors: ["With TypeScript 7, schemafor/bun needs Node on the PATH. Install Node, or TypeScript 6."],
  warnings: [],
};

/** TypeScript 7's API reads its pipes in a way that Bun lacks, so there a Node process does the work. */
function startNodeChild(): (job: BunJob) => Promise<BunAnswer> {
  const child = spawn("node", [join(__dirname, "bun-child.js")], { stdio: ["pipe", "pipe", "inherit"] });
  const waiting: ((answer: BunAnswer) => void)[] = [];
  let whenIdle: NodeJS.Timeout | undefined;
  const ask = (job: BunJob): Promise<BunAnswer> =>
    new Promise((resolve) => {
      clearTimeout(whenIdle);
      waiting.push(resolve);
      child.stdin.write(`${JSON.stringify(job)}\n`);
    });
  const end = (): void => {
    if (answer === ask) answer = undefined;
    child.stdin.end();
    for (const resolve of waiting.splice(0)) resolve(NO_NODE);
  };
  child.on("error", end).on("close", end).stdin.on("error", end);
  createInterface({ input: child.stdout }).on("line", (line) => {
    waiting.shift()!(JSON.parse(line) as BunAnswer);
    if (waiting.length === 0) whenIdle = setTimeout(end, IDLE_MS);
  });
  return ask;
}

let answer: ((job: BunJob) => BunAnswer | Promise<BunAnswer>) | undefined;

function schemafor(options: HostOptions = {}): BunPlugin {
  let isFirst = true;
  function load({ path }: { path: string }): Loaded | Promise<Loaded> {
    const { text } = readText(path);
    const loader = path.endsWith("x") ? "tsx" : "ts";
    if (path.includes("/node_modules/") || !mayHaveCalls(text)) return { contents: text, loader };
    answer ??= Number.parseInt(findTypeScript(dirname(path)).version) >= 7 ? startNodeChild() : answerBun;
    const finish = ({ code = text, errors, warnings }: BunAnswer): Loaded => {
      for (const warning of warnings) console.warn(warning);
      if (errors.length > 0) throw withoutStack(errors.join("\n"));
      return { contents: code, loader };
    };
    const answered = answer({ path, text, options, isFirst });
    isFirst = false;
    return answered instanceof Promise ? answered.then(finish) : finish(answered);
  }
  return {
    name: "schemafor",
    setup(build) {
      isFirst = true;
      build.onLoad({ filter: /\.[cm]?tsx?$/ }, load);
    },
  };
}

(globalThis as { Bun?: { plugin(plugin: BunPlugin): void } }).Bun?.plugin(schemafor());

export = Object.assign(schemafor, { default: schemafor });
