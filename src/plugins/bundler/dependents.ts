import { normalize } from 'node:path';
import { stampOf } from '../stamps.js';
import type { Module } from './session.js';

/** Remembers what each module was made from, for bundlers whose caches know only of a module's own text. */
export class Dependents {
  readonly #stamps = new Map<string, Map<string, string>>();

  record(id: string, { dependencies, missing }: Module): void {
    this.#stamps.set(id, new Map([...dependencies, ...missing].map((file) => [file, stampOf(file)])));
  }

  /** The modules that were made from this file. */
  of(file: string): string[] {
    const path = normalize(file);
    return [...this.#stamps].filter(([, stamps]) => stamps.has(path)).map(([id]) => id);
  }

  /** A module that was never recorded came from somebody else's cache, so nothing vouches for it. */
  isStale(id: string): boolean {
    const stamps = this.#stamps.get(id);
    return !stamps || [...stamps].some(([file, stamp]) => stampOf(file) !== stamp);
  }
}
