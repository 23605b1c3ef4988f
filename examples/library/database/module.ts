import type { PGlite } from '@electric-sql/pglite';
import { provide } from 'mortise';
import { createModuleClass } from 'mortise/app';
import { DatabaseConfig } from './config.js';
import { DataFolder } from './data-folder.js';
import { openDatabase } from './open.js';
import { Transaction } from './transaction.js';

export class DatabaseModule extends createModuleClass({
  name: 'database',
  config: DatabaseConfig,
  providers: [
    DataFolder,
    provide<PGlite>({ useFactory: openDatabase, dispose: (database) => database.close() }),
    { provide: Transaction, scope: 'http' },
  ],
  exports: [Transaction],
}) {}
