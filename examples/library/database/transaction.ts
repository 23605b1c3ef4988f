import type { PGlite, Transaction as Connection } from '@electric-sql/pglite';

/** Each request's scope holds one, so all repositories in that request share it without passing it around. */
export class Transaction {
  private connection?: Connection;

  constructor(private readonly database: PGlite) {}

  /** Commits before it resolves, so no answer runs ahead of its data. If `work` throws, it rolls back. */
  run<T>(work: () => Promise<T>): Promise<T> {
    return this.database.transaction((connection) => {
      this.connection = connection;
      return work();
    });
  }

  async query<Row>(sql: string, ...values: unknown[]): Promise<Row[]> {
    if (!this.connection) throw new Error('Query inside transaction.run().');
    return (await this.connection.query<Row>(sql, values)).rows;
  }
}
