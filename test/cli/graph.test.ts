import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import type { Graph } from '../../src/cli/graph/model.js';
import { outputOf, Sandbox } from '../support/sandbox.js';
import { fixture, project } from './support.js';

async function graphOf(sandbox: Sandbox, file = 'main.ts') {
  const { status, stdout, stderr } = await sandbox.mortise('graph', file, '--format', 'json');
  assert.equal(status, 0, stderr);
  const graph: Graph = JSON.parse(stdout);
  const nameOf = (id: string) => [...graph.services, ...graph.modules].find((one) => one.id === id)!.name;
  const faultsOf = ({ problems }: { problems: readonly number[] }) =>
    problems.map((at) => `!${graph.problems[at].kind}`);
  const line = (...words: unknown[]) => words.filter(Boolean).join(' ');
  return {
    graph,
    services: graph.services
      .map((one) => line(nameOf(one.module), one.name, one.kind, one.implementation, ...faultsOf(one)))
      .sort(),
    edges: graph.edges
      .map((one) =>
        line(nameOf(one.from), '>', nameOf(one.to), one.lazy && 'lazy', one.optional && 'optional', ...faultsOf(one)),
      )
      .sort(),
  };
}

describe('mortise graph', { concurrency: 2 }, () => {
  test('gives every service and edge of a broken graph, with the faults where they lie', async () => {
    const { graph, services, edges } = await graphOf(Sandbox.linked(), fixture('broken'));
    assert.deepEqual(services, [
      'billing Invoices singleton !cycle',
      'billing Orders singleton !cycle',
      'billing Receipt transient',
      'catalogue PriceCache singleton !scope',
      'catalogue Prices singleton ListPrices',
      'catalogue Stock singleton',
      'root Checkout scoped',
      'root FraudCheck singleton',
      'root Mailer missing !missing',
      'root Metrics value',
      'root Signup singleton !missing',
      'root Visitor scoped',
      'root till alias',
    ]);
    assert.deepEqual(edges, [
      'Checkout > FraudCheck',
      'Checkout > Orders',
      'Checkout > PriceCache',
      'Checkout > Signup lazy',
      'Invoices > Orders !cycle',
      'Invoices > Receipt',
      'Orders > Invoices !cycle',
      'Orders > Prices',
      'PriceCache > Prices',
      'PriceCache > Visitor !scope',
      'Prices > Stock',
      'Signup > Mailer !missing',
      'Stock > Metrics optional',
      'till > Orders',
    ]);
    const prices = graph.services.find(({ name }) => name === 'Prices')!;
    assert.deepEqual([prices.exported, prices.supplied], [true, ['ShopConfig["currency"]']]);
  });

  test('draws a cycle of properties as written, and an override in place of what it replaces', async () => {
    const { services, edges } = await graphOf(
      project(`
      class Hen { egg!: Inject<Egg>; }
      class Egg { hen!: Inject<Hen>; }
      class Fox { constructor(needs: Services<{ hen: Hen; egg: Egg }>, again: Hen) {} }
      class Farmer { constructor(fox: Fox) {} }
      export default new InjectorModule([Hen, Egg, Fox, Farmer]).override({ provide: Farmer, useValue: {} });`),
    );
    assert.deepEqual(services, ['root Egg singleton', 'root Farmer value', 'root Fox singleton', 'root Hen singleton']);
    assert.deepEqual(edges, ['Egg > Hen', 'Fox > Egg', 'Fox > Hen', 'Hen > Egg']);
  });

  test('draws both sides of a tie, and what is missing behind Lazy', async () => {
    const { edges } = await graphOf(
      project(`
      interface Store {}
      interface Absent {}
      class Disk implements Store {}
      class Memory implements Store {}
      class Shop { constructor(store: Store, later: Lazy<Absent>) {} }
      export default new InjectorModule([Disk, Memory, Shop]);`),
    );
    assert.deepEqual(edges, ['Shop > Absent lazy !missing', 'Shop > Disk !ambiguous', 'Shop > Memory !ambiguous']);
  });

  const SMALL = `
    interface Mailer {}
    class Signup { constructor(mailer: Mailer) {} }
    export default new InjectorModule([Signup]);`;

  test('prints Mermaid by default, and says on standard error that there are problems', async () => {
    const { status, stdout, stderr } = await project(SMALL).mortise('graph', 'main.ts');
    assert.deepEqual([status, stderr], [0, 'The graph has 1 problem. See "mortise check".\n']);
    assert.match(stdout, /^flowchart LR\n {2}subgraph m0\["root"\]\n {4}s0\["Signup<br>singleton"\]:::singleton\n/);
    assert.match(stdout, /s0 -->\|"missing"\| x0\n[^]*linkStyle 0 stroke/);
  });

  test('takes the format from the extension of --output', async () => {
    const sandbox = project(SMALL);
    assert.equal((await sandbox.mortise('graph', 'main.ts', '-o', 'out/graph.DOT')).stdout, '');
    assert.match(
      sandbox.read('out/graph.DOT'),
      /^digraph \{[^]*subgraph cluster_m0[^]*s0 -> x0 \[label="missing", color=/,
    );
  });

  test('refuses an unknown format, and an output that is the entry file', async () => {
    const sandbox = project(SMALL);
    assert.match(
      (await sandbox.mortise('graph', 'main.ts', '-f', 'png')).stderr,
      /Allowed choices are mermaid, dot, json, html/,
    );
    assert.equal((await sandbox.mortise('graph', 'main.ts', '-o', './main.ts')).status, 1);
    assert.ok(sandbox.read('main.ts').endsWith(SMALL));
  });

  test('refuses an extension that names no format, unless the format is given', async () => {
    const sandbox = project(SMALL, { 'other.ts': 'kept' });
    const { status, stderr } = await sandbox.mortise('graph', 'main.ts', '-o', 'other.ts');
    assert.deepEqual([status, sandbox.read('other.ts')], [1, 'kept']);
    assert.match(stderr, /no format for \.ts files/);
    await sandbox.mortise('graph', 'main.ts', '-o', 'graph.txt', '-f', 'dot');
    assert.match(sandbox.read('graph.txt'), /^digraph/);
  });

  test('keeps names inside their labels in Mermaid', async () => {
    const output = await outputOf(Sandbox.linked().mortise('graph', fixture('names')));
    const labels = [...output.matchAll(/^ {4}s\d\["([^"<>`$\\&%*]*)<br>singleton · factory"\]:::singleton$/gm)];
    assert.equal(labels.length, 9);
    assert.doesNotMatch(output, /#36;#36;|#58;fa-/);
    assert.equal(
      labels[2][1].replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)),
      'quote"] --> evil["x',
    );
  });

  test('keeps names inside their labels in DOT', async () => {
    const output = await outputOf(Sandbox.linked().mortise('graph', fixture('names'), '-f', 'dot'));
    const labels = [...output.matchAll(/^ {4}s\d \[label="((?:[^"\\\n]|\\.)*)\\nsingleton · factory", fillcolor/gm)];
    assert.equal(labels.length, 9);
    assert.equal(labels[3][1], String.raw`back\\slash\\\" -> evil; \\N &amp;amp; #35;`);
  });

  test('writes a page for a chain 10,000 deep, whole, through a pipe', async () => {
    const sandbox = project(`
      const link = (_: unknown, at: number) => ({ provide: at + 1, inject: at ? [at] : [], useFactory: () => 1 });
      export default new InjectorModule(Array.from({ length: 10_000 }, link));`);
    const page = await outputOf(sandbox.mortise('graph', 'main.ts', '-f', 'html'));
    assert.ok(page.includes('"s9999":{') && page.endsWith('</html>'));
  });
});
