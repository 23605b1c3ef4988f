// The graph as plain data. Every format renders this and nothing else, and `--format json` prints it as it is.
import type { Problem } from '../../reflection/errors.js';

export interface Graph {
  /** Each after its parent. */
  readonly modules: readonly GraphModule[];
  readonly services: readonly GraphService[];
  readonly edges: readonly GraphEdge[];
  readonly problems: readonly Problem[];
}

export interface GraphModule {
  readonly id: string;
  readonly name: string;
  /** The id of the module that imports it. */
  readonly parent?: string;
}

/** `missing` stands for something that is asked for, and that nothing provides. */
export const KINDS = ['singleton', 'scoped', 'transient', 'value', 'alias', 'missing'] as const;
export type Kind = (typeof KINDS)[number];

export interface GraphService {
  readonly id: string;
  /** Its token. */
  readonly name: string;
  readonly module: string;
  readonly kind: Kind;
  readonly scope?: string;
  /** The class that is made, if it is not the token. */
  readonly implementation?: string;
  readonly factory: boolean;
  readonly exported: boolean;
  /** The `file:line` of its class or factory. */
  readonly at?: string;
  /** The types of what the container supplies to it without a provider, such as options. */
  readonly supplied: readonly string[];
  /** Indexes into the graph's problems. */
  readonly problems: readonly number[];
}

/** From a service to one that it asks for, however many times it does. */
export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  /** The parameters and properties that ask. */
  readonly names: readonly string[];
  readonly optional: boolean;
  readonly lazy: boolean;
  readonly problems: readonly number[];
}
