// `--types`: one TypeScript language service for each tsconfig.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as ts from 'typescript';
import { cached } from '../../../model/collections';
import { UsageError } from '../../../model/errors';
import { relativePath, statOf } from '../../../system/disk';
import { lazy } from '../../../system/lazy';
import type { TypeFacts } from '../operands/type-facts';
import { isTypeScript } from '../syntax/parse';
import type { Tsconfigs } from './tsconfig';
import { typeFactsFor } from './type-facts';

/** The project's own compiler, if it is one whose API we know. */
function compilerFor(file: string): typeof ts {
  try {
    const load = createRequire(file);
    if (/^(5\.[4-9]|6)\./.test((load('typescript/package.json') as { version: string }).version))
      return load('typescript') as typeof ts;
  } catch {
    // It has none, so ours will do.
  }
  return lazy.typescript();
}

class Service {
  private readonly compiler: typeof ts;
  private readonly service: ts.LanguageService;
  private readonly options: ts.CompilerOptions;
  private readonly roots: Set<string>;
  private readonly buffers = new Map<string, { text: string; version: number }>();
  private version = 0;

  constructor(
    configPath: string | undefined,
    files: readonly string[],
    private readonly isLive: boolean,
  ) {
    const compiler = (this.compiler = compilerFor(configPath ?? files[0]!));
    const { options, fileNames } = this.readConfig(configPath);
    this.options = options;
    this.roots = new Set([...fileNames, ...files.filter(isTypeScript)]);
    this.service = compiler.createLanguageService({
      ...compiler.sys,
      useCaseSensitiveFileNames: () => compiler.sys.useCaseSensitiveFileNames,
      getCompilationSettings: () => options,
      getProjectVersion: () => String(this.version),
      getScriptFileNames: () => [...this.roots],
      getScriptVersion: (path) =>
        `${this.buffers.get(path)?.version} ${isLive ? statOf(path)?.mtimeMs : ''}`,
      getScriptSnapshot: (path) => {
        const text = this.buffers.get(path)?.text ?? compiler.sys.readFile(path);
        return text === undefined ? undefined : compiler.ScriptSnapshot.fromString(text);
      },
      getDefaultLibFileName: compiler.getDefaultLibFilePath,
    });
  }

  factsFor(path: string, text: string): TypeFacts | undefined {
    // Types that are only inferred from JavaScript are too often wrong to bet a verdict on.
    if (!isTypeScript(path) && !this.options.checkJs) return undefined;
    if (
      this.isLive ||
      !this.roots.has(path) ||
      this.service.getProgram()?.getSourceFile(path)?.text !== text
    ) {
      this.roots.add(path);
      this.buffers.set(path, { text, version: ++this.version });
    }
    const program = this.service.getProgram();
    const source = program?.getSourceFile(path);
    return source && typeFactsFor(this.compiler, program!.getTypeChecker(), source);
  }

  private readConfig(path: string | undefined): {
    options: ts.CompilerOptions;
    fileNames: string[];
  } {
    const { compiler } = this;
    if (!path) {
      const { ScriptTarget, ModuleKind, JsxEmit } = compiler;
      return {
        fileNames: [],
        options: {
          strict: true,
          target: ScriptTarget.ESNext,
          module: ModuleKind.Preserve,
          jsx: JsxEmit.Preserve,
        },
      };
    }
    const { config, error } = compiler.readConfigFile(path, compiler.sys.readFile);
    if (error)
      throw new UsageError(
        `${relativePath(process.cwd(), path)}: ${compiler.flattenDiagnosticMessageText(error.messageText, ' ')}`,
      );
    return compiler.parseJsonConfigFileContent(
      config,
      compiler.sys,
      dirname(path),
      undefined,
      path,
    );
  }
}

export class Checker {
  private readonly services = new Map<string | undefined, Service>();

  constructor(
    private readonly tsconfigs: Tsconfigs,
    private readonly runFiles: readonly string[],
    private readonly isLive: boolean,
  ) {}

  factsFor(path: string, text: string): TypeFacts | undefined {
    const configPath = this.tsconfigs.pathFor(path);
    const service = cached(this.services, configPath, () => {
      // Adding the files one by one would build the program again for each.
      const files = this.runFiles.filter((file) => this.tsconfigs.pathFor(file) === configPath);
      return new Service(configPath, [path, ...files], this.isLive);
    });
    return service.factsFor(path, text);
  }
}
