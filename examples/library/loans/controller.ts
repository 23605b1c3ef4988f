import { http, type HttpBody, type HttpResponse } from 'mortise/http';
import type { Id } from '../database/columns.js';
import type { Transaction } from '../database/transaction.js';
import type { Lending } from './lending.js';
import type { Loan } from './loans.js';

@http.controller('/loans')
export class LoansController {
  constructor(
    private readonly lending: Lending,
    private readonly transaction: Transaction,
    private readonly response: HttpResponse,
  ) {}

  @http.GET()
  list(): Promise<Loan[]> {
    return this.transaction.run(() => this.lending.list());
  }

  @http.POST()
  borrow(body: HttpBody<{ bookId: Id }>): Promise<Loan> {
    this.response.status(201);
    return this.transaction.run(() => this.lending.borrow(body.bookId));
  }

  @http.DELETE('/:id')
  giveBack(id: Id): Promise<void> {
    this.response.status(204);
    return this.transaction.run(() => this.lending.giveBack(id));
  }
}
