import assert from 'node:assert/strict';
import { test } from 'node:test';
import { balanceOf, openAccount, total, transfer } from './bank.js';
import { MoneyCalculator } from './services.js';
import { wiring } from './wiring.js';

function withMockLogger() {
  const lines: string[] = [];
  const services = wiring.replace('logger', () => ({ info: (message) => void lines.push(message) })).build();
  return { lines, services };
}

test('a mock logger serves the functions, and the services that depend on it', async () => {
  const { lines, services } = withMockLogger();
  openAccount(services, 'Ada', 5);
  transfer(services, 'Ada', 'Bo', 2);
  await services[Symbol.asyncDispose]();
  assert.deepEqual(lines, ['Ada opened an account with 5', 'Ada paid Bo 2', 'Closed 2 accounts']);
});

test('a transfer of more than the balance changes nothing', () => {
  const { services } = withMockLogger();
  openAccount(services, 'Ada', 1);
  assert.throws(() => transfer(services, 'Ada', 'Bo', 2), /Ada has less than 2/);
  assert.deepEqual([balanceOf(services, 'Ada'), balanceOf(services, 'Bo')], [1, 0]);
});

test('a function that needs one service takes any object that has it', () => {
  assert.equal(total({ calculator: new MoneyCalculator() }, [0.1, 0.2]), 0.3);
});
