import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { outputOf } from '../support/sandbox.js';
import { project } from './support.js';

const service = () =>
  project(
    `class Pool { size = 4n; }
    class Database { password!: string; url!: string; pool = new Pool(); label?: string; }
    await new App({ imports: [new AppModule({ name: 'db', config: Database })] }).loadConfigFromEnv().run();`,
    { '.env': 'APP_DB_PASSWORD=s3cret' },
  );
const cellsOf = (output: string) => output.split('\n').map((line) => line.split(/ {2,}/));

describe('mortise config', { concurrency: 2 }, () => {
  test('lists each option with its variable, source and type, but no value', async () => {
    assert.deepEqual(cellsOf(await outputOf(service().mortise('config', 'main.ts'))), [
      ['Module', 'Option', 'Variable', 'Required', 'Source', 'Type'],
      ['db', 'password', 'APP_DB_PASSWORD', 'yes', 'APP_DB_PASSWORD in .env:1', 'string'],
      ['db', 'url', 'APP_DB_URL', 'yes', 'MISSING', 'string'],
      ['db', 'pool.size', 'APP_DB_POOL_SIZE', 'no', 'default', 'bigint'],
      ['db', 'label', 'APP_DB_LABEL', 'no', 'unset', 'string'],
    ]);
  });

  test('shows values with --show-values', async () => {
    const rows = cellsOf(await outputOf(service().mortise('config', 'main.ts', '--show-values')));
    assert.deepEqual(
      rows.map((row) => row[5]),
      ['Value', "'s3cret'", '-', '4n', '-'],
    );
  });

  test('keeps values out of JSON too, unless they are asked for', async () => {
    const valuesOf = async (...flags: string[]) =>
      JSON.parse(await outputOf(service().mortise('config', 'main.ts', '--json', ...flags))).map(
        ({ value }: { value: unknown }) => value,
      );
    assert.deepEqual(await valuesOf(), [undefined, undefined, undefined, undefined]);
    assert.deepEqual(await valuesOf('--show-values'), ['s3cret', undefined, '4', undefined]);
  });

  test('lists the options of a plain module, which reads no variables', async () => {
    const sandbox = project(`class Settings { size = 1; }
      export default new InjectorModule().setConfigDefinition(Settings).configure({ size: 2 });`);
    assert.deepEqual(cellsOf(await outputOf(sandbox.mortise('config', 'main.ts')))[1], [
      'root',
      'size',
      '-',
      'no',
      'configure()',
      'number',
    ]);
  });
});
