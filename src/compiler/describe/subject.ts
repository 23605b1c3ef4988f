import type { Class, Node, TSEnumDeclaration, TSInterfaceDeclaration, TSTypeAliasDeclaration } from 'oxc-parser';
import { declarationIn } from '../names/entity.js';
import type { Entity } from '../names/entity.js';
import { bindingOfClass, idOfBinding, idOfClass } from '../names/ids.js';
import { classOf } from '../names/values.js';
import type { Binding, Scope } from '../source/scope.js';
import { dottedName, unwrap } from '../source/syntax.js';
import type { Unit } from './context.js';

type TypeDeclaration =
  | Class
  | TSInterfaceDeclaration
  | TSTypeAliasDeclaration
  | (TSEnumDeclaration & { typeParameters?: null });

/** A declared type: a class, interface, alias or enum. */
export interface Subject {
  readonly id: string;
  /** Several, where declarations merge. */
  readonly nodes: readonly TypeDeclaration[];
  /** The scope that they stand in. */
  readonly scope: Scope;
  /** The binding that holds its value, if it is a class that has one. */
  readonly holder: Binding | undefined;
  /** It stands in a `declare global` or `declare module` block. */
  readonly isAmbient?: true;
}

export function ambientSubject(id: string, { type, scope }: Binding): Subject {
  return { id, nodes: type as TypeDeclaration[], scope, holder: undefined, isAmbient: true };
}

/** The type that an entity declares, or the entity that it merely passes on. */
export function subjectOf(entity: Entity, unit: Unit): Subject | Entity | undefined {
  const site = classOf(entity);
  if (site?.node.type === 'ClassExpression') {
    const holder = [...site.scope.table.bindings.values()].find(
      ({ constant }) => constant && unwrap(constant.node) === site.node,
    );
    const id = idOfClass(site, unit.project);
    return { id, nodes: [site.node], scope: site.scope, holder: holder ?? bindingOfClass(site) };
  }
  const binding = entity.kind === 'declared' ? entity.binding : site && bindingOfClass(site);
  if (!binding || binding.type.length === 0) return undefined;
  const nodes = binding.type as TypeDeclaration[];
  const { scope } = declarationIn(binding, nodes[0]);
  return passedOn(binding, nodes[0], unit) ?? { id: idOfBinding(binding, unit.project), nodes, scope, holder: binding };
}

/** Hand-written declarations re-export a type into a namespace as `type Pool = pg.Pool`. That makes no new token. */
function passedOn({ name, scope }: Binding, node: Node, { names, project }: Unit): Entity | undefined {
  if (node.type !== 'TSTypeAliasDeclaration' || node.typeAnnotation.type !== 'TSTypeReference') return undefined;
  const { typeName, typeArguments } = node.typeAnnotation;
  const path = dottedName(typeName);
  if (!path || path.length < 2 || path.at(-1) !== name || !project.packageOf(scope.file).foreign) return undefined;
  const given = (typeArguments?.params ?? []).map((arg) => scope.file.excerpt(arg));
  if (given.join() !== (node.typeParameters?.params ?? []).map((parameter) => parameter.name.name).join())
    return undefined;
  const target = names.resolve(scope, path, 'type');
  return target?.kind === 'declared' && target.binding.scope.depth >= scope.depth ? undefined : target;
}
