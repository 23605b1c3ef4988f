import type { integer, Maximum, Minimum } from 'mortise';
import type { Id, Line } from '../database/columns.js';

export interface NewBook {
  title: Line;
  author: Line;
  /** The copies on the shelf. */
  available: integer & Minimum<0> & Maximum<1000>;
}

export interface Book extends NewBook {
  id: Id;
}

export interface BookRepository {
  list(afterId: number): Promise<Book[]>;
  find(id: Id): Promise<Book | undefined>;
  add(book: NewBook): Promise<Book>;
  /** False if no copy is on the shelf. */
  takeCopy(id: Id): Promise<boolean>;
  returnCopy(id: Id): Promise<void>;
}
