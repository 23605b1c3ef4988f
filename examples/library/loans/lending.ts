import { HttpConflictError, HttpNotFoundError } from 'mortise/http';
import type { Member } from '../auth/member.js';
import type { BookRepository } from '../catalogue/books.js';
import type { Id } from '../database/columns.js';
import type { Clock } from './clock.js';
import type { LoansConfig } from './config.js';
import type { Loan, LoanRepository } from './loans.js';

const DAY = 24 * 60 * 60 * 1000;

/** The library's rules, for the member who is asking. It knows interfaces, and no SQL. */
export class Lending {
  constructor(
    private readonly member: Member,
    private readonly books: BookRepository,
    private readonly loans: LoanRepository,
    private readonly clock: Clock,
    private readonly rules: LoansConfig,
  ) {}

  list(): Promise<Loan[]> {
    return this.loans.of(this.member.name);
  }

  async borrow(bookId: Id): Promise<Loan> {
    const { days, perMember } = this.rules;
    if (!(await this.books.takeCopy(bookId))) throw new HttpConflictError(`No copy of book ${bookId} is on the shelf`);
    // The rollback puts the copy back.
    if ((await this.list()).length >= perMember) throw new HttpConflictError(`The limit is ${perMember} books`);
    return this.loans.add(this.member.name, bookId, new Date(this.clock.now().getTime() + days * DAY));
  }

  async giveBack(id: Id): Promise<void> {
    const loan = await this.loans.remove(this.member.name, id);
    if (!loan) throw new HttpNotFoundError(`You have no loan ${id}`);
    await this.books.returnCopy(loan.bookId);
  }
}
