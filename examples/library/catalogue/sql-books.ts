import type { Id } from '../database/columns.js';
import type { Transaction } from '../database/transaction.js';
import type { Book, BookRepository, NewBook } from './books.js';
import type { CatalogueConfig } from './config.js';

export class SqlBooks implements BookRepository {
  constructor(
    private readonly transaction: Transaction,
    private readonly pageSize: CatalogueConfig['pageSize'],
  ) {}

  list(afterId: number): Promise<Book[]> {
    return this.transaction.query('select * from books where id > $1 order by id limit $2', afterId, this.pageSize);
  }

  async find(id: Id): Promise<Book | undefined> {
    const [book] = await this.transaction.query<Book>('select * from books where id = $1', id);
    return book;
  }

  async add({ title, author, available }: NewBook): Promise<Book> {
    const sql = 'insert into books (title, author, available) values ($1, $2, $3) returning *';
    const [book] = await this.transaction.query<Book>(sql, title, author, available);
    return book;
  }

  async takeCopy(id: Id): Promise<boolean> {
    const sql = 'update books set available = available - 1 where id = $1 and available > 0 returning id';
    return (await this.transaction.query(sql, id)).length > 0;
  }

  async returnCopy(id: Id): Promise<void> {
    await this.transaction.query('update books set available = available + 1 where id = $1', id);
  }
}
