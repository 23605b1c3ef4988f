import type { Id } from '../database/columns.js';
import type { Transaction } from '../database/transaction.js';
import type { Loan, LoanRepository } from './loans.js';

const COLUMNS = 'id, book_id as "bookId", due::text';

export class SqlLoans implements LoanRepository {
  constructor(private readonly transaction: Transaction) {}

  of(member: string): Promise<Loan[]> {
    return this.transaction.query(`select ${COLUMNS} from loans where member = $1 order by id`, member);
  }

  async add(member: string, bookId: Id, due: Date): Promise<Loan> {
    const sql = `insert into loans (member, book_id, due) values ($1, $2, $3) returning ${COLUMNS}`;
    const [loan] = await this.transaction.query<Loan>(sql, member, bookId, due);
    return loan;
  }

  async remove(member: string, id: Id): Promise<Loan | undefined> {
    const sql = `delete from loans where member = $1 and id = $2 returning ${COLUMNS}`;
    const [loan] = await this.transaction.query<Loan>(sql, member, id);
    return loan;
  }
}
