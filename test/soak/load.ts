import { connect } from 'node:net';
import type { Book } from '../../examples/library/catalogue/books.js';
import type { Loan } from '../../examples/library/loans/loans.js';

const CLIENTS = 16;
const HEADERS = { authorization: 'Bearer ada-demo-token', 'content-type': 'application/json' };

/** The copies that each book of the load starts with. */
export const COPIES = 2;

export async function call<T>(
  url: string,
  method: string,
  path: string,
  body?: string,
): Promise<{ status: number; json: T }> {
  const response = await fetch(url + path, { method, headers: HEADERS, body, signal: AbortSignal.timeout(20_000) });
  const text = await response.text();
  return { status: response.status, json: text && JSON.parse(text) };
}

/** A fixed number of clients that mix good, aborted and malformed requests, and note what the server acknowledged. */
export class Load {
  readonly books = new Map<number, string>();
  /** The loans that were granted, and that no client has asked to end. */
  readonly loans = new Set<number>();
  readonly returned = new Set<number>();
  readonly counts = { answered: 0, writes: 0, refused: 0, aborted: 0, malformed: 0, cutOff: 0 };
  readonly surprises = new Set<string>();
  /** Set once the server has been signalled. From then on it may turn a client away. */
  stopping = false;
  private url = '';
  private serial = 0;

  /** Runs until the promise settles. */
  async run(url: string, until: Promise<unknown>): Promise<void> {
    let over = false;
    void until.finally(() => (over = true));
    [this.url, this.stopping] = [url, false];
    const client = async (): Promise<void> => {
      while (!over) {
        try {
          await this.round(this.serial++);
        } catch (error) {
          if (!this.stopping) this.surprises.add(`a request failed: ${(error as Error).cause ?? error}`);
          this.counts.cutOff++;
          return;
        }
      }
    };
    await Promise.all([until, ...Array.from({ length: CLIENTS }, client)]);
  }

  private async round(serial: number): Promise<void> {
    const title = `Book ${serial}`;
    const body = JSON.stringify({ title, author: 'Soak', available: COPIES });
    const book = await this.expect<Book>([201], 'POST', '/books', body);
    if (book) this.books.set(book.id, title);
    await this.misbehave(serial, body);
    if (!book) return;

    // There are more clients than the limit of loans, so many of these are refused, and must roll back.
    const loan = await this.expect<Loan>([201, 409], 'POST', '/loans', JSON.stringify({ bookId: book.id }));
    if (!loan) return;
    this.loans.add(loan.id);
    await this.expect([200], 'GET', `/books?after=${Math.max(book.id - 50, 1)}`);
    this.loans.delete(loan.id);
    if ((await this.expect([204], 'DELETE', `/loans/${loan.id}`)) !== undefined) this.returned.add(loan.id);
  }

  private async misbehave(serial: number, body: string): Promise<void> {
    const head = (framing: string): string =>
      `POST /books HTTP/1.1\r\nhost: soak\r\nauthorization: ${HEADERS.authorization}\r\ncontent-type: application/json\r\n${framing}\r\n\r\n`;
    const whole = head(`content-length: ${body.length}`) + body;
    const actions: ['aborted' | 'malformed', () => Promise<unknown>][] = [
      ['aborted', () => this.sendAndLeave(whole.slice(0, 30))],
      ['aborted', () => this.sendAndLeave(whole.slice(0, -10))],
      ['aborted', () => this.sendAndLeave(whole)],
      ['aborted', () => this.sendAndLeave(`${whole}GET /books/1 HTTP/1.1\r\nhost: soak\r\n\r\n${whole}`)],
      ['malformed', () => this.sendAndLeave('not HTTP\r\n\r\n')],
      ['malformed', () => this.sendAndLeave(`${head('transfer-encoding: chunked')}zz\r\n`)],
      ['malformed', () => this.sendAndLeave(head('content-length: 2000000') + body)],
      ['malformed', () => this.expect([400], 'POST', '/books', body.slice(0, -1))],
      ['malformed', () => this.expect([400], 'POST', '/books', '{"title":"\\u0000","available":1e99}')],
      ['malformed', () => this.expect([400], 'POST', '/loans', '['.repeat(5000) + ']'.repeat(5000))],
      ['malformed', () => this.expect([400], 'GET', '/books/%E0%A4%A')],
    ];
    const [kind, action] = actions[serial % actions.length];
    await action();
    this.counts[kind]++;
  }

  /** The body of a success, or undefined. */
  private async expect<T>(statuses: number[], method: string, path: string, body?: string): Promise<T | undefined> {
    const { status, json } = await call<T>(this.url, method, path, body);
    this.counts.answered++;
    if (status === 409) this.counts.refused++;
    if (status < 300 && method !== 'GET') this.counts.writes++;
    if (!statuses.includes(status)) this.surprises.add(`${method} ${path.replace(/\d+$/, 'N')} got ${status}`);
    return status < 300 ? json : undefined;
  }

  /** Resets the connection after up to 20 ms, so that the server meets it at every stage of a request. */
  private sendAndLeave(text: string): Promise<unknown> {
    const { hostname, port } = new URL(this.url);
    const socket = connect(Number(port), hostname).on('error', () => {});
    socket.write(text, () => setTimeout(() => socket.destroyed || socket.resetAndDestroy(), Math.random() * 20));
    return new Promise((resolve) => socket.on('close', resolve));
  }
}
