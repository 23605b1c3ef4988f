// `npm run soak`. Each check first runs against a planted fault, which it must find, and then against the real thing.
import { soakLibrary } from './library.js';
import { KINDS, soakScopes } from './scopes.js';

/** What a check measured, and what it found wrong. */
export interface Result {
  readonly figures: string;
  readonly faults: readonly string[];
}

function report(title: string, passed: boolean, details: readonly string[]): void {
  console.log([`${passed ? 'ok  ' : 'FAIL'} ${title}`, ...details].join('\n       '));
  if (!passed) process.exitCode = 1;
}

function expectClean(title: string, { figures, faults }: Result): void {
  report(title, faults.length === 0, [figures, ...faults]);
}

function expectFaults(title: string, { faults }: Result, ...planted: RegExp[]): void {
  report(
    `control: ${title}`,
    planted.every((pattern) => faults.some((fault) => pattern.test(fault))),
    faults,
  );
}

expectFaults(
  'scopes that are never disposed',
  await soakScopes('disposables', 30_000, true),
  /heap grew/,
  /not disposed/,
);
for (const kind of KINDS) expectClean(`a million scopes: ${kind}`, await soakScopes(kind, 1_000_000));

const planted = [/acknowledged books? lost/, /never disposed/, /still in memory/, /copies/];
expectFaults('a library with planted faults', await soakLibrary(8, true), ...planted);
expectClean('the library under a minute of load', await soakLibrary(60));
