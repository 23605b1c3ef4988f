import { createModuleClass } from 'mortise/app';
import { CatalogueConfig } from './config.js';
import { BooksController } from './controller.js';
import { SqlBooks } from './sql-books.js';

export class CatalogueModule extends createModuleClass({
  name: 'catalogue',
  config: CatalogueConfig,
  controllers: [BooksController],
  // It serves whoever asks for BookRepository, because it implements that.
  providers: [{ provide: SqlBooks, scope: 'http' }],
  exports: [SqlBooks],
}) {}
