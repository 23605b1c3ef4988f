import type { integer, Minimum } from 'mortise';

export class CatalogueConfig {
  /** The most books that one answer lists. */
  pageSize: integer & Minimum<1> = 50;
}
