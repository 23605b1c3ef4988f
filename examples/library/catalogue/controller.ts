import { http, HttpNotFoundError, type HttpBody, type HttpQuery, type HttpResponse } from 'mortise/http';
import type { Id } from '../database/columns.js';
import type { Transaction } from '../database/transaction.js';
import type { Book, BookRepository, NewBook } from './books.js';

@http.controller('/books')
export class BooksController {
  constructor(
    private readonly books: BookRepository,
    private readonly transaction: Transaction,
    private readonly response: HttpResponse,
  ) {}

  @http.GET()
  @http.group('public')
  list(after?: HttpQuery<Id>): Promise<Book[]> {
    return this.transaction.run(() => this.books.list(after ?? 0));
  }

  @http.GET('/:id')
  @http.group('public')
  async show(id: Id): Promise<Book> {
    const book = await this.transaction.run(() => this.books.find(id));
    if (!book) throw new HttpNotFoundError(`There is no book ${id}`);
    return book;
  }

  @http.POST()
  add(book: HttpBody<NewBook>): Promise<Book> {
    this.response.status(201);
    return this.transaction.run(() => this.books.add(book));
  }
}
