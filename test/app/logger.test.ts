import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { App, AppModule, Logger } from 'mortise/app';
import { pino } from 'pino';
import { isolateSources } from '../support/config.js';

isolateSources();

class Importer {
  constructor(readonly logger: Logger) {}
}

describe('the logger', () => {
  it('writes to the console by default, the message before the details', (test) => {
    const written = test.mock.method(console, 'error', () => {});
    const module = new AppModule({ providers: [Importer] });
    const { logger } = new App({ imports: [module] }).get(Importer, module);
    logger.error('plain');
    logger.error({ row: 1 }, '100%d');
    assert.deepEqual(
      written.mock.calls.map((call) => call.arguments),
      [['plain'], ['%s', '100%d', { row: 1 }]],
    );
  });

  it("may be pino's, which also gets the application's own warnings", () => {
    const lines: unknown[] = [];
    const logger: Logger = pino({ base: null, timestamp: false }, { write: (line) => lines.push(JSON.parse(line)) });
    process.env.APP_STRAY = '1';
    const app = new App({ providers: [Importer, { provide: Logger, useValue: logger }] }).loadConfigFromEnv();
    app.get(Importer).logger.info({ row: 1 }, 'done');
    assert.deepEqual(lines, [
      { level: 40, msg: 'The variable APP_STRAY sets no option.' },
      { level: 30, row: 1, msg: 'done' },
    ]);
  });

  it('may be a subclass, or be exported to the root, but a private one stays private', () => {
    class Quiet extends Logger {}
    const loggerOf = (definition: object) => new App(definition).get(Logger).constructor;
    assert.equal(loggerOf({ providers: [Quiet] }), Quiet);
    assert.equal(loggerOf({ imports: [new AppModule({ providers: [Quiet], forRoot: true })] }), Quiet);
    assert.equal(loggerOf({ imports: [new AppModule({ providers: [Quiet] })] }), Logger);
  });
});
