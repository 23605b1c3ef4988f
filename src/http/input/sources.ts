import type { Parameter, Reference, TypeNode } from '../../reflection/descriptor.js';
import { aliasTarget } from '../../reflection/nodes.js';
import { givenName, literalsOf, shapesOf } from '../../schema/shapes.js';

/** An action's parameter that comes from the request. */
export interface Input {
  readonly source: 'path' | 'field' | 'query' | 'header' | 'body';
  /** The path parameter, query field or header. Empty for the query or body as a whole. */
  readonly key: string;
  /** Without the marker, and with `undefined` if the parameter is optional. */
  readonly type: TypeNode;
}

const MARKERS = new Map<string, Input['source']>([
  ['mortise/http#HttpQuery', 'field'],
  ['mortise/http#HttpQueries', 'query'],
  ['mortise/http#HttpHeader', 'header'],
  ['mortise/http#HttpBody', 'body'],
]);

/** Undefined for a parameter that is injected. */
export function inputOf(parameter: Parameter, pathNames: readonly string[]): Input | undefined {
  const markers: Reference[] = [];
  const bare = unmark(parameter.type, markers);
  const type: TypeNode = parameter.optional ? { kind: 'union', types: [bare, { kind: 'undefined' }] } : bare;
  const [marker] = markers;
  const source = marker ? MARKERS.get(marker.id)! : 'path';
  if (source === 'query' || source === 'body') return { source, key: '', type };

  const given = optionName(marker) ?? givenName({ name: parameter.name, type }, 'MapName');
  if (source === 'header') return { source, key: (given ?? kebabCase(parameter.name)).toLowerCase(), type };
  const key = given ?? parameter.name;
  return source === 'field' || pathNames.includes(key) ? { source, key, type } : undefined;
}

/** Puts `T` in place of `HttpBody<T>` and its kin, looking through aliases, unions and intersections. */
function unmark(node: TypeNode, found: Reference[]): TypeNode {
  if (node.kind === 'union' || node.kind === 'intersection') {
    return { ...node, types: node.types.map((type) => unmark(type, found)) };
  }
  if (node.kind === 'ref' && MARKERS.has(node.id)) {
    found.push(node);
    return node.args?.[0] ?? { kind: 'any' };
  }
  const target = aliasTarget(node);
  const before = found.length;
  const unmarked = target && unmark(target, found);
  return found.length > before ? unmarked! : node;
}

function optionName(marker: Reference | undefined): string | undefined {
  const options = marker?.args?.[1];
  const member = options && shapesOf(options)[0]?.members.find(({ name }) => name === 'name');
  return member && (literalsOf(member.type)[0] as string | undefined);
}

function kebabCase(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, '$1-$2');
}
