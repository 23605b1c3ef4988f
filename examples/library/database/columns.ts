// What PostgreSQL's columns can hold. Input of these types is checked before it comes near a query.
import type { integer, Maximum, Minimum, Pattern } from 'mortise';

export const ONE_LINE = /^\P{Cc}{1,200}$/u;

export type Id = integer & Minimum<1> & Maximum<2_147_483_647>;
export type Line = string & Pattern<typeof ONE_LINE>;
