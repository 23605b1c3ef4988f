// The words that the pictures share. The page's script imports this too, so it may use nothing of Node's.
import type { Problem } from '../../reflection/errors.js';
import type { Graph, GraphEdge, GraphService } from './model.js';

const FAULT_WORDS: Partial<Record<Problem['kind'], string>> = { scope: 'wrong scope' };

/** The line under a service's name. */
export function captionOf({ kind, scope, implementation, factory }: GraphService): string {
  if (kind === 'missing') return 'not provided';
  const lifetime = kind === 'scoped' ? [] : [kind];
  const maker = factory ? 'factory' : implementation;
  return [...lifetime, ...(scope ? [`scope ${scope}`] : []), ...(maker ? [maker] : [])].join(' · ');
}

/** What is unusual about an edge. Empty for most. */
export function noteOf({ optional, lazy, problems }: GraphEdge, graph: Graph): string {
  const faults = problems.map((index) => graph.problems[index].kind).map((kind) => FAULT_WORDS[kind] ?? kind);
  return [...new Set([...faults, ...(lazy ? ['lazy'] : []), ...(optional ? ['optional'] : [])])].join(', ');
}
