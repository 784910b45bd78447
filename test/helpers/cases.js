// A case file holds types and what their schemas must do. `=== name` starts a case, whose source declares `T`.
//   + json, - json     the schema accepts, or rejects, the value
//   ? /pointer json    the schema holds the value there; `absent` for nothing
//   ! text, ~ text     the build gives an error, or a warning, that contains the text
//   @ json, % json     options for schemaFor, or for the compiler
//   --- file.ts        the lines that follow are another file
import { readdirSync, readFileSync } from "node:fs";
import { createProgram, emit, withCall } from "./compile.js";

const folder = new URL("../cases/", import.meta.url);

export const CASE_FILES = readdirSync(folder).map((name) => name.replace(/\.txt$/, ""));

export function readCases(file) {
  const blocks = readFileSync(new URL(`${file}.txt`, folder), "utf8").split(/^=== /m);
  return blocks.slice(1).map((block) => {
    const [name, ...lines] = block.split(/\r?\n/);
    const one = { name, files: { "main.ts": "" }, accepts: [], rejects: [], pointers: [], errors: [], warnings: [] };
    const marks = {
      "+": (rest) => one.accepts.push(JSON.parse(rest)),
      "-": (rest) => one.rejects.push(JSON.parse(rest)),
      "?": (rest) => one.pointers.push(/^(\S*) (.*)$/s.exec(rest).slice(1)),
      "!": (rest) => one.errors.push(rest),
      "~": (rest) => one.warnings.push(rest),
      "@": (rest) => (one.options = JSON.parse(rest)),
      "%": (rest) => (one.compilerOptions = JSON.parse(rest)),
      "---": (rest) => (one.files[rest] = ""),
    };
    for (const line of lines) {
      const [, mark, rest] = /^(---|[-+?!~@%]) (.*)$/s.exec(line) ?? [];
      if (mark) marks[mark](rest);
      else one.files[Object.keys(one.files).at(-1)] += `${line}\n`;
    }
    return one;
  });
}

/** The files of some cases, each in a folder of its own, with `addCall` applied to its `main.ts`. */
export function filesOfCases(cases, options, addCall = withCall) {
  return Object.fromEntries(
    cases.flatMap((one) => {
      const merged = one.options || options ? { ...one.options, ...options } : undefined;
      const files = { ...one.files, "main.ts": addCall(one.files["main.ts"], merged) };
      return Object.entries(files).map(([name, text]) => [`${one.name}/${name}`, text]);
    }),
  );
}

/**
 * Puts cases in one program where their compiler options allow. Returns a function from a case, and the plugin's options,
 * to its outcome.
 */
export function buildCases(cases, options, addCall) {
  const groups = new Map();
  return (one, plugin) => {
    const key = JSON.stringify(one.compilerOptions);
    if (!groups.has(key)) {
      const members = cases.filter(({ compilerOptions }) => JSON.stringify(compilerOptions) === key);
      groups.set(key, { program: createProgram(filesOfCases(members, options, addCall), one.compilerOptions) });
    }
    const group = groups.get(key);
    if (!group.build || group.plugin !== plugin) Object.assign(group, { plugin, build: emit(group.program, plugin) });
    const { build } = group;
    const own = (lines) =>
      lines.filter((line) => line.startsWith(`${one.name}/`)).map((line) => line.replaceAll(one.name, ""));
    return {
      errors: own(build.errors),
      warnings: own(build.warnings),
      typeErrors: own(build.typeErrors),
      load: () => build.load(`${one.name}/main.js`),
    };
  };
}
