import type { ImportDeclarationSpecifier, Node, VariableDeclaration } from 'oxc-parser';
import { Binding } from './scope.js';
import type { Initialiser, Link, Meaning, Scope, Table } from './scope.js';
import { dottedName, forEachChild, isSignature, keyName, nameOfMember, plainParameter } from './syntax.js';

const MEANINGS: Partial<Record<Node['type'], readonly Meaning[]>> = {
  ClassDeclaration: ['type', 'value'],
  FunctionDeclaration: ['value'],
  TSDeclareFunction: ['value'],
  TSInterfaceDeclaration: ['type'],
  TSTypeAliasDeclaration: ['type'],
  TSEnumDeclaration: ['type', 'value', 'namespace'],
  TSModuleDeclaration: ['value', 'namespace'],
};

/** Gathers the names that one scope declares, imports and exports. */
export function bind(scope: Scope): Table {
  const binder = new Binder(scope);
  binder.bindHead(scope.node);
  for (const statement of scope.statements ?? []) binder.bindStatement(statement);
  if (!scope.parent || isSignature(scope.parent.node)) {
    for (const statement of scope.statements ?? []) binder.hoistVariables(statement);
  }
  return binder.table;
}

class Binder {
  readonly table: Table = { bindings: new Map(), exports: new Map(), stars: [] };

  constructor(private readonly scope: Scope) {}

  /** What the scope's own node declares: parameters, type parameters, loop variables, an expression's own name. */
  bindHead(node: Node): void {
    if ('typeParameters' in node) {
      for (const parameter of node.typeParameters?.params ?? []) this.binding(parameter.name.name).type.push(parameter);
    }
    if (isSignature(node)) for (const parameter of node.params) this.bindPattern(plainParameter(parameter).pattern);
    if (node.type === 'FunctionExpression' && node.id) this.declare(node.id.name, node, ['value']);
    if (node.type === 'ClassExpression' && node.id) this.declare(node.id.name, node, ['type', 'value']);
    if (node.type === 'CatchClause' && node.param) this.bindPattern(node.param);
    if (node.type === 'ForStatement' && node.init) this.bindDeclaration(node.init);
    if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') this.bindDeclaration(node.left);
  }

  bindStatement(node: Node): void {
    switch (node.type) {
      case 'ImportDeclaration':
        for (const entry of node.specifiers) {
          const typeOnly = node.importKind === 'type' || ('importKind' in entry && entry.importKind === 'type');
          this.binding(entry.local.name).link = { specifier: node.source.value, path: importedPath(entry), typeOnly };
        }
        return;
      case 'ExportAllDeclaration': {
        const link = { specifier: node.source.value, path: [], typeOnly: node.exportKind === 'type' };
        if (node.exported) this.export(keyName(node.exported)!, link);
        else this.table.stars.push(link);
        return;
      }
      case 'ExportNamedDeclaration':
        for (const name of node.declaration ? this.bindDeclaration(node.declaration) : [])
          this.exportLocal(name, [name]);
        for (const { local, exported, exportKind } of node.specifiers) {
          const typeOnly = node.exportKind === 'type' || exportKind === 'type';
          this.export(keyName(exported)!, { specifier: node.source?.value, path: [keyName(local)!], typeOnly });
        }
        return;
      case 'ExportDefaultDeclaration':
        return this.exportLocal('default', this.bindExported('default', node.declaration));
      case 'TSExportAssignment':
        return this.exportLocal('=', this.bindExported('default', node.expression));
      default:
        this.bindDeclaration(node);
    }
  }

  /** A `var` in a nested block belongs to the function, and hides outer names throughout it. */
  hoistVariables(node: Node): void {
    forEachChild(node, (child) => {
      if (child.type === 'VariableDeclaration') {
        if (child.kind === 'var') this.bindVariables(child);
      } else if (/Statement$|^SwitchCase$|^CatchClause$/.test(child.type)) this.hoistVariables(child);
    });
  }

  /** Returns the names that it declares. */
  private bindDeclaration(node: Node): string[] {
    if (node.type === 'VariableDeclaration') return this.bindVariables(node);
    if (node.type === 'TSImportEqualsDeclaration') {
      const { moduleReference: target, importKind, id } = node;
      const specifier = target.type === 'TSExternalModuleReference' ? target.expression.value : undefined;
      this.binding(id.name).link = { specifier, path: dottedName(target) ?? [], typeOnly: importKind === 'type' };
      return [id.name];
    }
    const meanings = MEANINGS[node.type];
    if (!meanings || !('id' in node) || ('global' in node && node.global)) return [];
    // Only a default export has no name, and `declare module 'x'` has no dotted one.
    const name = node.id ? dottedName(node.id)?.[0] : 'default';
    if (name === undefined) return [];
    this.declare(name, node, meanings);
    return [name];
  }

  private bindVariables({ declarations, kind, declare }: VariableDeclaration): string[] {
    return declarations.flatMap(({ id, init }) => {
      const bindings = this.bindPattern(id, init ? { node: init, path: [], isConst: kind === 'const' } : undefined);
      for (const binding of bindings) binding.ambient = Boolean(declare);
      return bindings.map(({ name }) => name);
    });
  }

  private bindPattern(node: Node, initialiser?: Initialiser): Binding[] {
    switch (node.type) {
      case 'Identifier': {
        const binding = this.declare(node.name, node, ['value']);
        binding.initialiser = initialiser;
        return [binding];
      }
      case 'ObjectPattern':
        return node.properties.flatMap((property) => {
          if (property.type === 'RestElement') return this.bindPattern(property);
          const key = nameOfMember(property);
          if (!initialiser || key === undefined) return this.bindPattern(property.value);
          return this.bindPattern(property.value, { ...initialiser, path: [...initialiser.path, key] });
        });
      case 'ArrayPattern':
        return node.elements.flatMap((element) => (element ? this.bindPattern(element) : []));
      case 'AssignmentPattern':
        return this.bindPattern(node.left);
      case 'RestElement':
        return this.bindPattern(node.argument);
      default:
        return [];
    }
  }

  /** Returns the local path of what is exported. A bare expression becomes a constant under the given name. */
  private bindExported(name: string, node: Node): string[] {
    const path = dottedName(node) ?? this.bindDeclaration(node);
    if (path.length > 0) return path;
    this.declare(name, node, ['value']).initialiser = { node, path: [], isConst: true };
    return [name];
  }

  private declare(name: string, node: Node, meanings: readonly Meaning[]): Binding {
    const binding = this.binding(name);
    for (const meaning of meanings) binding[meaning].push(node);
    if (node.type !== 'TSModuleDeclaration' && meanings.includes('value')) {
      binding.ambient = 'declare' in node && Boolean(node.declare);
    }
    return binding;
  }

  private binding(name: string): Binding {
    let binding = this.table.bindings.get(name);
    if (!binding) this.table.bindings.set(name, (binding = new Binding(name, this.scope)));
    return binding;
  }

  private exportLocal(name: string, path: readonly string[]): void {
    this.export(name, { specifier: undefined, path, typeOnly: false });
  }

  private export(name: string, link: Link): void {
    this.table.exports.set(name, [...(this.table.exports.get(name) ?? []), link]);
  }
}

function importedPath(entry: ImportDeclarationSpecifier): string[] {
  if (entry.type === 'ImportSpecifier') return [keyName(entry.imported)!];
  return entry.type === 'ImportDefaultSpecifier' ? ['default'] : [];
}
