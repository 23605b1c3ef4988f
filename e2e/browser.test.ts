import assert from 'node:assert/strict';
import { test } from 'node:test';
import { build, createServer, preview } from 'vite';
import { choose, clockProject } from '../test/support/clock-project.js';
import { openPage } from './support/chromium.js';
import { VITE_CONFIG } from './support/fixture.js';
import { installed } from './support/installed.js';

test('the React fixture, built by Vite, runs under a policy without unsafe-eval', async (context) => {
  const { root } = installed('react', { 'vite.config.js': VITE_CONFIG }).link('react').link('react-dom');
  await build({ root, logLevel: 'error' });
  const headers = { 'Content-Security-Policy': "script-src 'self'" };
  const server = await preview({ root, preview: { host: '127.0.0.1', port: 0, headers } });
  context.after(() => server.close());

  const { page, errors } = await openPage(context);
  await page.addInitScript(
    `refused = []; addEventListener('securitypolicyviolation', (e) => refused.push(e.blockedURI))`,
  );
  await page.goto(server.resolvedUrls!.local[0]);
  await page.getByText('Count 0').click();
  await page.getByText('Count 10').waitFor();
  assert.equal(await page.locator('output').textContent(), '1000000 10');
  assert.deepEqual(await page.evaluate('refused'), ['eval'], 'the container tries once, and never again');
  assert.deepEqual(errors, []);
});

test("a page on Vite's dev server updates when only a type changed", async (context) => {
  const project = installed(undefined, {
    ...clockProject(),
    'vite.config.js': VITE_CONFIG,
    'index.html': '<link rel="icon" href="data:,"><body><script type="module" src="/src/main.ts"></script>',
    'src/main.ts': `import { speed } from './shop'; document.body.append(speed);`,
  });
  const server = await createServer({ root: project.root, logLevel: 'warn', server: { host: '127.0.0.1', port: 0 } });
  context.after(() => server.close());
  await server.listen();

  const { page, errors } = await openPage(context);
  const connected = page.waitForEvent('console', (message) => message.text().includes('connected'));
  await page.goto(server.resolvedUrls!.local[0]);
  await Promise.all([connected, page.getByText('fast').waitFor()]);
  project.write(choose('Slow'));
  await page.getByText('slow').waitFor();
  assert.deepEqual(errors, []);
});
