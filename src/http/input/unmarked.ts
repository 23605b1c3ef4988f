import { BuildContext } from '../../container/build-context.js';
import type { InjectorModule } from '../../container/module.js';
import { Plan } from '../../container/plan/plan.js';
import type { Parameter, TypeNode } from '../../reflection/descriptor.js';

const NAMED_SCALARS = ['mortise#integer', 'mortise#UUID', 'mortise#Email', '#Date'];

/**
 * Whether an action's parameter is data that no provider can give. The container would suggest an alias or a provider,
 * but in an action the likelier mistake is in the path, or a missing `HttpQuery` or `HttpBody`.
 */
export function isUnmarkedInput({ type, optional }: Parameter, module: InjectorModule): boolean {
  if (!isData(type)) return false;
  // A named scalar is also a token: a request's id may be provided as a UUID.
  return type.kind !== 'ref' || (!optional && !isProvidedAnywhere(type, module));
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

function isProvidedAnywhere(type: TypeNode, module: InjectorModule): boolean {
  const plan = new Plan(module, new BuildContext());
  const key = plan.keys.ofType(type);
  return [...plan.tables.values()].some((table) => table.matches(key).length > 0);
}
