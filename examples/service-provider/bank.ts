import type { HasAccounts, HasCalculator, HasLogger } from './services.js';

/** Needs all three services. */
export function transfer(needs: HasLogger & HasAccounts & HasCalculator, from: string, to: string, sum: number): void {
  const { logger, accounts, calculator } = needs;
  if (accounts.read(from) < sum) throw new RangeError(`${from} has less than ${sum}`);
  accounts.write(from, calculator.subtract(accounts.read(from), sum));
  accounts.write(to, calculator.add(accounts.read(to), sum));
  logger.info(`${from} paid ${to} ${sum}`);
}

/** Needs two of them. */
export function openAccount({ logger, accounts }: HasLogger & HasAccounts, owner: string, deposit: number): void {
  accounts.write(owner, deposit);
  logger.info(`${owner} opened an account with ${deposit}`);
}

/** Needs the accounts alone. */
export function balanceOf({ accounts }: HasAccounts, owner: string): number {
  return accounts.read(owner);
}

/** Needs the calculator alone. */
export function total({ calculator }: HasCalculator, sums: number[]): number {
  return sums.reduce((a, b) => calculator.add(a, b), 0);
}

/** Needs the logger alone. */
export function announce({ logger }: HasLogger, news: string): void {
  logger.info(`* ${news}`);
}
