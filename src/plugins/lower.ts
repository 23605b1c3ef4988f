import { pathToFileURL } from 'node:url';
import { transform, type TransformFailure, type TransformOptions, transformSync } from 'esbuild';
import type { Output } from './edit-output.js';
import { type Settings, TYPESCRIPT } from './project.js';

/** A file as the compiler leaves it: still TypeScript, with a map to what the user wrote if that differs. */
export interface Described {
  readonly file: string;
  readonly code: string;
  readonly map?: object | null;
}

/** Makes JavaScript of a file, as its tsconfig asks. The map leads to what the user wrote. */
export async function lower(described: Described, settings: Settings, options: TransformOptions): Promise<Output> {
  try {
    return await transform(withInlineMap(described), { ...stripOptions(described.file, settings), ...options });
  } catch (error) {
    throw locatedError(error, described.file);
  }
}

/** `lower`, for a host that cannot wait. */
export function lowerSync(described: Described, settings: Settings, options: TransformOptions): Output {
  try {
    return transformSync(withInlineMap(described), { ...stripOptions(described.file, settings), ...options });
  } catch (error) {
    throw locatedError(error, described.file);
  }
}

/** The compiler's output with its map inside it, which is how esbuild takes a map to chain to. */
export function withInlineMap({ file, code, map }: Described): string {
  if (!map) return code;
  const json = JSON.stringify({ ...map, sources: [pathToFileURL(file).href] });
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(json).toString('base64')}\n`;
}

/** Gives a map's source as a path, which bundlers and Jest expect where esbuild has a URL. */
export function withSource({ code, map }: Output, path: string): Output {
  return { code, map: JSON.stringify({ ...JSON.parse(map), sources: [path] }) };
}

export function loaderOf(file: string): 'ts' | 'tsx' | 'jsx' {
  if (!TYPESCRIPT.test(file)) return 'jsx';
  return file.endsWith('.tsx') ? 'tsx' : 'ts';
}

/** Syntax that runtimes lack, though `esnext` stands for it. */
export const UNSUPPORTED: Record<string, boolean> = { decorators: false, using: false };

function stripOptions(file: string, { compilerOptions }: Settings): TransformOptions {
  const { jsx, jsxFactory, jsxFragmentFactory, jsxImportSource } = compilerOptions;
  const { experimentalDecorators, target, useDefineForClassFields, verbatimModuleSyntax } = compilerOptions;
  return {
    loader: loaderOf(file),
    sourcefile: file,
    // JSX must become something that runs, even where tsc is told to preserve it.
    jsx: jsx === 'react' || (jsxFactory !== undefined && !jsx?.startsWith('react-jsx')) ? 'transform' : 'automatic',
    jsxDev: jsx === 'react-jsxdev',
    jsxFactory,
    jsxFragment: jsxFragmentFactory,
    jsxImportSource,
    tsconfigRaw: { compilerOptions: { experimentalDecorators, target, useDefineForClassFields, verbatimModuleSyntax } },
    sourcemap: true,
    logLevel: 'silent',
  };
}

/** Turns esbuild's failure into the form that the compiler's own syntax errors have. Other errors pass. */
function locatedError(error: unknown, file: string): unknown {
  const [first] = (error as Partial<TransformFailure>).errors ?? [];
  if (!first?.location) return error;
  const { line, column, lineText } = first.location;
  // esbuild counts columns in bytes, from 0.
  const characters = Buffer.from(lineText).subarray(0, column).toString().length;
  return new SyntaxError(`${file}:${line}:${characters + 1}: ${first.text}`);
}
