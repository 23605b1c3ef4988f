import type { integer, Maximum, Minimum } from 'mortise';

export class LoansConfig {
  /** How long a loan lasts. */
  days: integer & Minimum<1> & Maximum<365> = 21;
  /** How many books a member may have at once. */
  perMember: integer & Minimum<1> = 3;
}
