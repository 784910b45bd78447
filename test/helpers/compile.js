// Runs the real compiler and the built transformer over files that exist only in memory.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { posix } from "node:path";
import transformer from "schemafor/transformer";
import { ts } from "./typescript.js";

/** Inside the package, so that "schemafor" and the dev dependencies resolve. */
export const FOLDER = fileURLToPath(new URL("../memory", import.meta.url)).replaceAll("\\", "/");
const require = createRequire(import.meta.url);
const parsed = new Map();

export function createProgram(files, compilerOptions = {}) {
  const { options, errors } = ts.convertCompilerOptionsFromJson(
    {
      strict: true,
      skipLibCheck: true,
      types: [],
      target: "es2022",
      module: "commonjs",
      moduleResolution: "bundler",
      ...compilerOptions,
    },
    FOLDER,
  );
  if (errors.length > 0) throw new Error(errors[0].messageText);
  const texts = new Map(Object.entries(files).map(([name, text]) => [`${FOLDER}/${name}`, text]));
  const folders = new Set(
    [...texts.keys()].flatMap((name) => name.split("/").map((_, i, parts) => parts.slice(0, i).join("/"))),
  );
  const disk = ts.createCompilerHost(options);
  const host = {
    ...disk,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    fileExists: (name) => texts.has(name) || disk.fileExists(name),
    directoryExists: (name) => folders.has(name) || ts.sys.directoryExists(name),
    readFile: (name) => texts.get(name) ?? disk.readFile(name),
    getSourceFile(name, version) {
      if (texts.has(name)) return ts.createSourceFile(name, texts.get(name), version);
      if (!parsed.has(name)) parsed.set(name, disk.getSourceFile(name, version));
      return parsed.get(name);
    },
  };
  const roots = [...texts.keys()].filter(
    (name) => /\.[cm]?tsx?$/.test(name) && !name.includes("/node_modules/", FOLDER.length),
  );
  return ts.createProgram(roots, options, host);
}

const describe = ({ file, start, messageText }) => {
  const { line, character } = file?.getLineAndCharacterOfPosition(start) ?? {};
  const place = file ? `${posix.relative(FOLDER, file.fileName)}(${line + 1},${character + 1}): ` : "";
  return place + ts.flattenDiagnosticMessageText(messageText, "\n");
};

/** `files` is one file's text, or texts by name. */
export function compile(files, { compilerOptions, plugin } = {}) {
  return emit(createProgram(typeof files === "string" ? { "main.ts": files } : files, compilerOptions), plugin);
}

/** Errors and warnings come back as the lines that a user would read. */
export function emit(program, plugin = {}) {
  const output = {};
  const errors = [];
  const warnings = [];
  const typeErrors = ts.getPreEmitDiagnostics(program).map(describe);
  const before = [
    transformer(program, plugin, { ts, addDiagnostic: (diagnostic) => errors.push(describe(diagnostic)) }),
  ];
  const { warn } = console;
  console.warn = (line) => warnings.push(line.replace(/^\S*?memory\//, ""));
  try {
    program.emit(undefined, (name, text) => (output[posix.relative(FOLDER, name)] = text), undefined, false, {
      before,
    });
  } finally {
    console.warn = warn;
  }

  const modules = new Map();
  function load(name = "main.js") {
    if (!modules.has(name)) {
      modules.set(name, {});
      const requireFrom = (specifier) =>
        specifier.startsWith(".") ? load(posix.join(posix.dirname(name), specifier)) : require(specifier);
      new Function("exports", "require", output[name].replace(/^#!.*/, ""))(modules.get(name), requireFrom);
    }
    return modules.get(name);
  }
  return { program, output, errors, warnings, typeErrors, load };
}

/** Compiles files that must have no errors, and returns what `main.ts` exports. */
export function run(files, settings) {
  const { errors, typeErrors, load } = compile(files, settings);
  if (errors.length + typeErrors.length > 0) throw new Error([...typeErrors, ...errors].join("\n"));
  return load();
}

export function withCall(source, options) {
  return `${source}\nimport { schemaFor } from "schemafor";\nexport const schema = schemaFor<T>(${options ? JSON.stringify(options) : ""});\n`;
}

/** The schema of the type `T` that `source` declares. */
export function schemaOf(source, options, settings) {
  return run(withCall(source, options), settings).schema;
}
