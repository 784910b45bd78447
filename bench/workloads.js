import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { BENCH, ROOT } from "./measure.js";

/** Makes a project whose `typescript` is 6, or with `isNative` 7, and that has schemafor and the real type sets. */
export function createProject(name, isNative, files) {
  const folder = `${BENCH}${isNative ? "/native" : ""}/.cache/${name}`;
  rmSync(folder, { recursive: true, force: true });
  // ttsc takes minutes to compile its plugin, and keeps it in node_modules/.cache.
  const links = { schemafor: ROOT, ".cache": `${dirname(folder)}/tools` };
  mkdirSync(links[".cache"], { recursive: true });
  for (const one of ["kubernetes-types", "@types/estree", "@octokit/webhooks-types", "vega-lite"])
    links[one] = `${ROOT}/node_modules/${one}`;
  for (const [link, target] of Object.entries(links)) {
    mkdirSync(dirname(`${folder}/node_modules/${link}`), { recursive: true });
    symlinkSync(target, `${folder}/node_modules/${link}`, "junction");
  }
  for (const [file, content] of Object.entries({ "package.json": { type: "module" }, ...files })) {
    mkdirSync(dirname(`${folder}/${file}`), { recursive: true });
    writeFileSync(`${folder}/${file}`, typeof content === "string" ? content : JSON.stringify(content));
  }
  return folder;
}

export function tsconfig(plugins) {
  const options = {
    strict: true,
    skipLibCheck: true,
    types: [],
    target: "es2022",
    module: "esnext",
    moduleResolution: "bundler",
    rootDir: "src",
    outDir: "out",
  };
  return { compilerOptions: { ...options, plugins }, include: ["src"] };
}

export const CALLS = {
  schemafor: { prelude: 'import { schemaFor } from "schemafor";', call: (type) => `schemaFor<${type}>()` },
  codecs: {
    prelude: 'import { codecFor } from "schemafor/codec";\nconst enum Level { Low, High }',
    call: (type) => `codecFor<${type}>().schema, level = Level.High`,
  },
  typia: { prelude: 'import typia from "typia";', call: (type) => `typia.json.schema<${type}>()` },
};

/** Modules that each have a model and some logic. Models refer to each other as a tree, and some modules derive theirs. */
export function application({ prelude, call }, moduleCount, callCount) {
  const files = {};
  const callers = [];
  for (let i = 0; i < moduleCount; i++) {
    const parent = (i - 1) >> 2;
    const derives = i % (moduleCount / callCount) === 0;
    if (derives) callers.push(i);
    files[`src/module${i}.ts`] = `${derives ? prelude : ""}
${i > 0 ? `import type { Model${parent} } from "./module${parent}.js";` : ""}

/** The record number ${i}. */
export interface Model${i} {
  /** Its key. */
  id: string;
  name${i}: string;
  count: number;
  state: "new" | "active" | "closed";
  tags?: string[];
  address: { street: string; city: string; zip?: string } | null;
  events: Event${i}[];
  ${i > 0 ? `parent?: Model${parent};` : ""}
}

export type Event${i} = { kind: "added"; amount: number } | { kind: "noted"; text: string };

export function total${i}(models: readonly Model${i}[]): Map<string, number> {
  const totals = new Map<string, number>();
  for (const { id, events } of models.filter((model) => model.state !== "closed")) {
    totals.set(id, events.reduce((sum, event) => sum + (event.kind === "added" ? event.amount : 0), 0));
  }
  return totals;
}
${derives ? `export const schema = ${call(`Model${i}`)};` : ""}
`;
  }
  const imports = Array.from({ length: moduleCount }, (_, i) => `import * as m${i} from "./module${i}.js";`);
  // Without the casts, the compiler would spend most of the build on comparing the modules' types.
  files["src/index.ts"] =
    `${imports.join("\n")}\nexport const modules: object[] = [${imports.map((_, i) => `m${i} as object`)}];\n`;
  return { files, callers };
}

/** Code that was not generated: this package's source, with its dependencies, its declarations and one call. */
export function ownSource() {
  const { compilerOptions, include } = JSON.parse(readFileSync(`${ROOT}/tsconfig.json`, "utf8"));
  const sources = include
    .flatMap((folder) => readdirSync(`${ROOT}/${folder}`, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((name) => name.endsWith(".ts"));
  // The source is written against TypeScript 6, which also finds fewer type parameters unused.
  const adapted = { paths: { typescript: [`${ROOT}/node_modules/typescript`] }, noUnusedParameters: false };
  return {
    ...Object.fromEntries(sources.map((name) => [`src/${name}`, readFileSync(`${ROOT}/${name}`, "utf8")])),
    "src/main.ts": `import { schemaFor } from "schemafor";
      import type { Options } from "./runtime/core/index.js";
      console.log(JSON.stringify(schemaFor<Options>()));`,
    "package.json": {},
    "tsconfig.json": {
      compilerOptions: { ...compilerOptions, ...adapted, noEmit: false, rootDir: "src", outDir: "out" },
      include: ["src"],
    },
  };
}
