import type { MinLength } from 'mortise';

export class DatabaseConfig {
  /** Where PostgreSQL keeps its files. */
  folder: string & MinLength<1> = '.data/library';
}
