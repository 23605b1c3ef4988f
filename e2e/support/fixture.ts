import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repository } from '../../test/support/sandbox.js';

/** What e2e/fixtures/app prints, whatever built it and wherever it runs. */
export const expected = readFileSync(join(repository, 'e2e/fixtures/app/expected.txt'), 'utf8').trimEnd();

export const VITE_CONFIG = `
  import mortise from 'mortise/vite';
  export default { plugins: [mortise()], resolve: { tsconfigPaths: true } };`;
