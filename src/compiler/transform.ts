import { resolve } from 'node:path';
import { compile } from './rewrite/compile.js';
import { Project } from './source/project.js';

/** What a toolchain can tell the transform. */
export interface TransformOptions {
  /**
   * Applies the toolchain's own aliases, before tsconfig `paths` and Node's rules. It returns an absolute path or
   * another specifier, or undefined to leave the specifier as it is.
   */
  readonly resolve?: (specifier: string, importer: string) => string | undefined;
}

/** A source map, version 3. */
export interface TransformMap {
  version: number;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

/** One transformed file. */
export interface TransformResult {
  /** Still TypeScript. Every line of the source keeps its number. */
  code: string;
  /** Null when `code` is the source itself. */
  map: TransformMap | null;
  /** The absolute path of every other file that `code` depends on. Transform again when one of them changes. */
  dependencies: string[];
  /** Files that would change `code` if they came to exist, such as the target of an import that was not found. */
  missing: string[];
}

/**
 * Writes what a TypeScript file's types say into its code, for the container to read at run time.
 * It throws a `SyntaxError`, with file, line and column, if the source does not parse.
 */
export function transform(source: string, fileName: string, options: TransformOptions = {}): TransformResult {
  if (typeof source !== 'string' || typeof fileName !== 'string') {
    throw new TypeError('transform(source, fileName) takes two strings: the text of a file, and its path.');
  }
  const project = new Project(options.resolve);
  const file = project.open(resolve(fileName), source);
  file.checkSyntax();
  const edited = file.isCompiled ? compile(file, project) : undefined;
  project.dependencies.delete(file.path);
  const consulted = { dependencies: [...project.dependencies], missing: [...project.missing] };
  if (!edited) return { code: source, map: null, ...consulted };
  const { mappings } = edited.generateMap({ hires: 'boundary' });
  const map = { version: 3, sources: [fileName], sourcesContent: [source], names: [], mappings };
  return { code: edited.toString(), map, ...consulted };
}
