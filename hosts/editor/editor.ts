// The language-service plugin: `{ "name": "schemafor/editor" }` among the tsconfig's plugins.
import type * as TypeScript from "typescript";
import { packageOf } from "../../support/files/index.js";
import { checkOptions } from "../../transformer/options/index.js";
import { VALUE_RULES } from "../../transformer/comments/index.js";
import { classicChecker } from "../../transformer/compiler/classic/index.js";
import { isOwnEntry, optionsOfEntry, type SourceFile, type Ts } from "../../transformer/compiler/index.js";
import { createEngine, diagnosticsIn, schemaAt, type Engine } from "../../transformer/engine/index.js";
import { isError, TAGS } from "../../transformer/model/index.js";
import { tsDiagnostic } from "../../transformer/plugin/index.js";

const MAX_HOVER_LINES = 80;

function create(ts: Ts, service: TypeScript.LanguageService): TypeScript.LanguageService {
  const engines = new WeakMap<TypeScript.Program, Engine>();
  function open(fileName: string): { program: TypeScript.Program; engine: Engine; file: SourceFile } | undefined {
    const program = service.getProgram();
    const file = program?.getSourceFile(fileName) as SourceFile | undefined;
    if (!program || !file) return undefined;
    const entries = (program.getCompilerOptions().plugins ?? []) as unknown[];
    const options = optionsOfEntry(entries.filter(isOwnEntry).find(({ transformProgram }) => !transformProgram));
    const defaults = checkOptions(options, "").length > 0 ? {} : options;
    if (!engines.has(program)) engines.set(program, createEngine(classicChecker(ts, program), defaults, packageOf));
    return { program, engine: engines.get(program)!, file };
  }

  return {
    ...service,
    getSemanticDiagnostics(fileName) {
      const own = service.getSemanticDiagnostics(fileName);
      const opened = open(fileName);
      if (!opened) return own;
      const { program, engine, file } = opened;
      const sources = program.getSourceFiles() as unknown as SourceFile[];
      const added = diagnosticsIn(engine, file, sources).map((diagnostic) => ({
        ...tsDiagnostic(ts, program, diagnostic),
        category: isError(diagnostic) ? ts.DiagnosticCategory.Error : ts.DiagnosticCategory.Warning,
        source: "schemafor",
      }));
      return [...own, ...added];
    },
    getCompletionsAtPosition(fileName, position, ...rest) {
      const own = service.getCompletionsAtPosition(fileName, position, ...rest);
      const before = service.getProgram()?.getSourceFile(fileName)?.text.slice(0, position) ?? "";
      const isInDoc = before.lastIndexOf("/**") > before.lastIndexOf("*/");
      if (!isInDoc || !/[\s*]@(?:items\.)*[\w$]*$/.test(before.slice(-100))) return own;
      const present = new Set(own?.entries.map(({ name }) => name));
      const entries = [...TAGS]
        .filter(([name]) => !present.has(name))
        .map(([name, { value }]) => ({
          name,
          kind: ts.ScriptElementKind.keyword,
          sortText: "11",
          labelDetails: { description: VALUE_RULES[value].expected },
        }));
      const none = { isGlobalCompletion: false, isMemberCompletion: false, isNewIdentifierLocation: false };
      return { ...(own ?? none), entries: [...(own?.entries ?? []), ...entries] };
    },
    getQuickInfoAtPosition(fileName, position, ...rest) {
      const own = service.getQuickInfoAtPosition(fileName, position, ...rest);
      const opened = own && open(fileName);
      const schema = opened && schemaAt(opened.engine, opened.file, position);
      if (!schema) return own;
      const lines = JSON.stringify(schema, null, 2).split("\n");
      const shown = [...lines.slice(0, MAX_HOVER_LINES), ...(lines.length > MAX_HOVER_LINES ? ["…"] : [])].join("\n");
      const text = `\n\n\`\`\`json\n${shown}\n\`\`\``;
      return { ...own, documentation: [...(own.documentation ?? []), { kind: "text", text }] };
    },
  };
}

export = ({ typescript }: { typescript: Ts }) => ({
  create: ({ languageService }: { languageService: TypeScript.LanguageService }) => create(typescript, languageService),
});
