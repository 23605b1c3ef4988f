import { serviceProvider } from 'mortise';
import { ConsoleLogger, MemoryAccounts, MoneyCalculator } from './services.js';
import type { Accounts, Calculator, Logger } from './services.js';

// Each factory returns the interface, so that a replacement has to fit that and not the class.
export const wiring = serviceProvider()
  .add('logger', (): Logger => new ConsoleLogger())
  .add('calculator', (): Calculator => new MoneyCalculator())
  .add('accounts', ({ logger }): Accounts => new MemoryAccounts(logger));
