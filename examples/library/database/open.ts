import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import type { DataFolder } from './data-folder.js';

const SCHEMA = `
  create table if not exists books (
    id serial primary key,
    title text not null,
    author text not null,
    available integer not null check (available >= 0)
  );
  create table if not exists loans (
    id serial primary key,
    book_id integer not null references books,
    member text not null,
    due date not null
  );
  insert into books (title, author, available)
  select * from (values
    ('Frankenstein', 'Mary Shelley', 2),
    ('Middlemarch', 'George Eliot', 1),
    ('The Time Machine', 'H. G. Wells', 5)
  ) as seeds where not exists (select from books);`;

/** An async factory: whoever asks for `PGlite` gets it once it is ready. */
export async function openDatabase(folder: DataFolder): Promise<PGlite> {
  const database = await PGlite.create(join(folder.path, 'postgres'));
  await database.exec(SCHEMA);
  return database;
}
