import fc from 'fast-check';

export const TOKENS = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
export const SCOPE = 'job';

/** One provider. `failures` is how many of its first runs throw. */
export interface Spec {
  id: number;
  module: number;
  token: string;
  scope: string;
  transient: boolean;
  kind: 'class' | 'factory' | 'async' | 'value' | 'alias';
  needs: { token: string; optional: boolean }[];
  failures: number;
}

/** Module 0 is the root. Every other has a parent with a lower number, which imports its children in that order. */
export interface Graph {
  modules: { parent: number | undefined; exports: string[] }[];
  providers: Spec[];
}

/** `place` 0 is the root context; the others are instances of the scope. */
export interface Request {
  token: string;
  module: number;
  place: number;
}

const rarely = fc.nat(5).map((n) => n === 5);

const draft = fc.record({
  module: fc.nat(4),
  rank: fc.nat(TOKENS.length - 1),
  scope: fc.constantFrom('', '', SCOPE),
  transient: fc.boolean(),
  kind: fc.constantFrom<Spec['kind'][]>('class', 'class', 'factory', 'factory', 'async', 'value', 'alias'),
  needs: fc.array(fc.record({ rank: fc.nat(TOKENS.length - 1), optional: fc.boolean() }), { maxLength: 3 }),
  failures: rarely.map(Number),
});

export const graphs: fc.Arbitrary<Graph> = fc
  .record({
    modules: fc.array(fc.record({ parent: fc.nat(), exports: fc.subarray(TOKENS) }), { minLength: 1, maxLength: 5 }),
    drafts: fc.array(draft, { minLength: 4, maxLength: 18, size: 'max' }),
    // Random wiring is nearly always broken. So most graphs have a singleton for each token, and needs that point down.
    wild: rarely,
  })
  .map(({ modules, drafts, wild }) => {
    const base = { module: 0, scope: '', transient: false, kind: 'class', needs: [], failures: 0 } as const;
    const all = [...(wild ? [] : TOKENS.map((_, rank) => ({ ...base, rank }))), ...drafts];
    const providers = all.map(({ rank, kind, ...rest }, id): Spec => {
      const others = rest.needs.flatMap((need) => {
        const other = wild ? need.rank : need.rank % rank;
        return other === rank || Number.isNaN(other) ? [] : [{ token: TOKENS[other], optional: need.optional }];
      });
      const spec = { ...rest, id, kind, needs: others, token: TOKENS[rank], module: rest.module % modules.length };
      if (kind === 'alias' && others.length > 0)
        return { ...spec, transient: true, needs: [{ ...others[0], optional: false }] };
      return kind === 'alias' || kind === 'value' ? { ...spec, kind: 'value', transient: false, needs: [] } : spec;
    });
    return {
      providers,
      modules: modules.map(({ parent, exports }, index) => ({ exports, parent: index ? parent % index : undefined })),
    };
  });

export const requests: fc.Arbitrary<Request[]> = fc.array(
  fc.record({ token: fc.constantFrom(...TOKENS), module: fc.nat(1), place: fc.nat(3) }),
  { minLength: 5, maxLength: 40, size: 'max' },
);
