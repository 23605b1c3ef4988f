// An action's parameter that nothing supplies is more often input without its marker than a missing service.
import type { TypeNode } from '../../reflection/descriptor.js';

const NAMED_SCALARS = ['mortise#integer', 'mortise#UUID', 'mortise#Email', '#Date'];

export function inputAdvice(parameter: string): string {
  return `Put :${parameter} in the route's path, or type it as HttpQuery, HttpHeader or HttpBody.`;
}

/** Whether a type is data that no provider can give. A named type is a token: a request's id may be provided as a UUID. */
export function isPlainData(type: TypeNode): boolean {
  return type.kind !== 'ref' && isData(type);
}

function isData(type: TypeNode): boolean {
  switch (type.kind) {
    case 'intersection':
      return type.types.some(isData);
    case 'union':
      // One with `undefined` is optional, and is left to the container.
      return type.types.every((member) => member.kind === 'literal' || member.kind === 'null' || isData(member));
    case 'array':
      return isData(type.element);
    case 'ref':
      return NAMED_SCALARS.includes(type.id);
    default:
      return ['string', 'number', 'boolean', 'bigint', 'any', 'unknown', 'object', 'tuple'].includes(type.kind);
  }
}
