import remapping from '@jridgewell/remapping';
import MagicString from 'magic-string';
import { parseSync, type Program } from 'oxc-parser';

/** JavaScript, and its source map as JSON. */
export interface Output {
  readonly code: string;
  readonly map: string;
}

/** Edits JavaScript that esbuild wrote, so that its map still leads to the original source. */
export function editOutput(output: Output, edit: (program: Program, text: MagicString) => void): Output {
  const text = new MagicString(output.code);
  edit(parseSync('output.js', output.code).program, text);
  if (!text.hasChanged()) return output;
  const edits = text.generateMap({ hires: 'boundary' }).toString();
  return { code: text.toString(), map: remapping([edits, output.map], () => null).toString() };
}
