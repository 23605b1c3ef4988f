import type { Id } from '../database/columns.js';

export interface Loan {
  id: Id;
  bookId: Id;
  /** As YYYY-MM-DD. */
  due: string;
}

export interface LoanRepository {
  of(member: string): Promise<Loan[]>;
  add(member: string, bookId: Id, due: Date): Promise<Loan>;
  /** Undefined if the member has no such loan. */
  remove(member: string, id: Id): Promise<Loan | undefined>;
}
