import { closeSync, openSync, readSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { lineAt, unreadable } from './unreadable.js';

const MAX_FILE_BYTES = 1024 * 1024;
const SAVE_AS_UTF8 = 'Save the file as UTF-8.';

export function pathOf(file: string | URL): string {
  return typeof file === 'string' ? file : fileURLToPath(file);
}

/** A file's text, with no byte-order mark and with `\n` between lines. Undefined if no file is at that path. */
export function readTextFile(path: string): string | undefined {
  const bytes = readBytes(path);
  if (!bytes) return undefined;
  if (bytes.length > MAX_FILE_BYTES) unreadable(path, undefined, 'it is larger than the limit of 1 MiB');

  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r+\n|\r/g, '\n');
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    unreadable(path, lineAt(text, text.indexOf('\ufffd')), `it is not valid ${encoding.toUpperCase()}`, SAVE_AS_UTF8);
  }
  if (text.includes('\0')) {
    const cause = 'it holds a NUL character, as binary files, UTF-32 and files of mixed encodings do';
    unreadable(path, lineAt(text, text.indexOf('\0')), cause, SAVE_AS_UTF8);
  }
  return text;
}

/** Reads one byte past the limit at most. The size on record would not do: a pipe has none. */
function readBytes(path: string): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const buffer = new Uint8Array(MAX_FILE_BYTES + 1);
    let length = 0;
    for (let read = 1; read > 0 && length < buffer.length; length += read) {
      read = readSync(descriptor, buffer, length, buffer.length - length, null);
    }
    return buffer.subarray(0, length);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    // A folder named .env is a Python environment, not a broken env file.
    return ['ENOENT', 'ENOTDIR', 'EISDIR'].includes(code!) ? undefined : unreadable(path, undefined, message);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Both formats begin with an ASCII character, so even unmarked UTF-16 shows in the first two bytes. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
