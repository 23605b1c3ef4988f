import type { MinLength } from 'mortise';

export class AuthConfig {
  /** Each member's bearer token, by name. */
  tokens: Record<string, string & MinLength<12>> = { ada: 'ada-demo-token' };
}
