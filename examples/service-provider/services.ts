// Each service has an interface, a requirement that gives it a name, and an implementation.

export interface Logger {
  info(message: string): void;
}
export interface HasLogger {
  logger: Logger;
}

export interface Calculator {
  add(a: number, b: number): number;
  subtract(a: number, b: number): number;
}
export interface HasCalculator {
  calculator: Calculator;
}

export interface Accounts {
  read(owner: string): number;
  write(owner: string, balance: number): void;
}
export interface HasAccounts {
  accounts: Accounts;
}

export class ConsoleLogger implements Logger {
  info(message: string): void {
    console.log(message);
  }
}

/** Works in whole cents, so that 0.1 and 0.2 make 0.3. */
export class MoneyCalculator implements Calculator {
  add(a: number, b: number): number {
    return (Math.round(a * 100) + Math.round(b * 100)) / 100;
  }

  subtract(a: number, b: number): number {
    return this.add(a, -b);
  }
}

export class MemoryAccounts implements Accounts, Disposable {
  private readonly balances = new Map<string, number>();

  constructor(private readonly logger: Logger) {}

  read(owner: string): number {
    return this.balances.get(owner) ?? 0;
  }

  write(owner: string, balance: number): void {
    this.balances.set(owner, balance);
  }

  [Symbol.dispose](): void {
    this.logger.info(`Closed ${this.balances.size} accounts`);
  }
}
