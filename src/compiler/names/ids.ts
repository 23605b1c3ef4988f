import type { Class, Node } from 'oxc-parser';
import { declaredId } from '../../reflection/identity.js';
import type { Project } from '../source/project.js';
import type { Binding, Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { dottedName, forEachChild, isClass, isSignature, isWrapper, nameOfMember, walk } from '../source/syntax.js';
import { declarationIn } from './entity.js';
import type { Syntax } from './entity.js';
import { isExported } from './names.js';
import { hasNamesakes } from './namesakes.js';

const localNames = new WeakMap<SourceFile, Map<Node, string>>();

/** The id of a binding's type, or of the type of its value (`typeof name`) if that is asked for. */
export function idOfBinding(binding: Binding, project: Project, meaning: 'type' | 'value' = 'type'): string {
  const { file } = binding.scope;
  const name = publicName(binding) ?? localName(declarationIn(binding, binding[meaning][0]));
  if (meaning === 'value') return idIn(file, name.replace(/[^.]*$/, 'typeof $&'), project);
  return idIn(file, name, project) + (file.isDeclaration && hasNamesakes(binding, project) ? '!' : '');
}

export function idOfClass(site: Syntax<Class>, project: Project): string {
  const binding = bindingOfClass(site);
  return binding ? idOfBinding(binding, project) : idIn(site.scope.file, localName(site), project);
}

/** The binding that has a class as its type. An expression without a name has none. */
export function bindingOfClass({ node, scope }: Syntax<Class>): Binding | undefined {
  const holder = node.type === 'ClassExpression' ? scope.enter(node) : scope;
  const binding = holder.table.bindings.get(node.id?.name ?? 'default');
  return binding?.type.includes(node) ? binding : undefined;
}

function idIn(file: SourceFile, name: string, project: Project): string {
  return declaredId(project.packageOf(file).name, project.pathOf(file), name);
}

/** The dotted name that reaches a binding from the top of its file. A declaration file gives it the same one. */
export function publicName({ name, scope }: Binding): string | undefined {
  for (let path = [name]; ; scope = scope.parent) {
    if (!scope.parent) return path.join('.');
    const steps = scope.node.type === 'TSModuleDeclaration' && isExported(scope, path[0]) && dottedName(scope.node.id);
    if (!steps) return undefined;
    path = [...steps, ...path];
  }
}

function localName({ node, scope: { file } }: Syntax): string {
  let names = localNames.get(file);
  if (!names) localNames.set(file, (names = nameLocals(file)));
  return names.get(node) ?? `local.at${node.start}`;
}

interface Place {
  readonly node: Node;
  readonly scope: Scope;
  /** The name of the outermost function, class or namespace round it. */
  readonly owner?: string;
  /** The name of the variable or property that holds it. */
  readonly hint?: string;
}

/** Names every type that has no public name, after the function round it, and numbers namesakes in source order. */
function nameLocals(file: SourceFile): Map<Node, string> {
  const counts = new Map<string, number>();
  const locals: [Node, string][] = [];
  walk<Place>({ node: file.program, scope: file.scope }, ({ node, scope, owner, hint }, next) => {
    const own = nameOfNode(node);
    const name = own ?? hint;
    const binding = node.type === 'ClassExpression' ? undefined : scope.table.bindings.get(own ?? 'default');
    const isDeclared = binding?.type.includes(node) || (binding?.value.includes(node) && !isClass(node));
    const reachable = binding && isDeclared ? publicName(binding) : undefined;
    if (reachable !== undefined) {
      if (binding!.type.length > 0) counts.set(reachable, 1);
    } else if (isClass(node) || (isDeclared && node.type !== 'TSModuleDeclaration')) {
      locals.push([node, (scope.parent ? `${owner ?? 'local'}.` : '') + (name ?? 'anonymous')]);
    }
    const inner = scope.enter(node);
    const isOwner = isClass(node) || isSignature(node) || node.type === 'TSModuleDeclaration';
    const passed = isWrapper(node) ? hint : node.type === 'VariableDeclarator' ? own : nameOfMember(node);
    const outermost = owner ?? (isOwner ? name : undefined);
    forEachChild(node, (child) => next({ node: child, scope: inner, owner: outermost, hint: passed }));
  });
  return new Map(
    locals.map(([node, written]) => {
      const name = written.replace(/[#~!:]/g, '_');
      const count = (counts.get(name) ?? 0) + 1;
      counts.set(name, count);
      return [node, count > 1 ? `${name}~${count}` : name];
    }),
  );
}

function nameOfNode(node: Node): string | undefined {
  return 'id' in node && node.id ? dottedName(node.id)?.join('.') : undefined;
}
