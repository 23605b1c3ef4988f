/**
 * A file's path as oxc-resolver needs it to find the tsconfig. It reads the path as a specifier, in which `#` would
 * begin a fragment. Relative imports and packages are found only from the path as it is.
 */
export function forTsconfigLookup(file: string): string {
  return file.replaceAll('#', '\0#');
}
