import type { Class, Node } from 'oxc-parser';
import type { Declaration, Reference } from '../../reflection/descriptor.js';
import { ambientIdOf, syntax } from '../names/entity.js';
import type { Syntax } from '../names/entity.js';
import { isClass } from '../source/syntax.js';
import { accessValue, whyUnreachable } from './access.js';
import type { Cost } from './access.js';
import { unionOf } from './computed.js';
import { Placement, isData } from './context.js';
import type { Context, Depth, SharedDeclaration, Unit } from './context.js';
import {
  dataProperties,
  describeLostMethod,
  describeProperties,
  describeSignatures,
  takesNoArguments,
} from './members.js';
import { code, print, some } from './print.js';
import { describeInstance, describeNamed, isReference } from './references.js';
import type { Subject } from './subject.js';
import { describeType } from './types.js';

/** Options such as `PoolConfig` lead on to much of their package. Data below this many foreign types goes unchecked. */
const MAX_FOREIGN_STEPS = 3;

/** Any class might be config, and entity classes reach one another without end. This many are described for one file. */
const MAX_CONFIG_STRUCTURES = 200;

/** Keeps a long chain of generic types from overflowing the stack. */
const MAX_NESTED_WRITES = 50;

/** The function that returns what this use needs to know of a declaration. Undefined if the id says it all. */
export function shareDeclaration(subject: Subject, context: Context): SharedDeclaration | undefined {
  const { unit, placement } = context;
  const [first] = subject.nodes;
  const isForeign = unit.project.packageOf(subject.scope.file).foreign;
  const depth = depthFor(subject, isForeign, context);
  if (!depth) return undefined;
  const foreignSteps = isData(depth) ? context.foreignSteps + Number(isForeign) : 0;
  // It stands as far in as the declaration does, so that it sees the same local values.
  const common = subject.scope.closest((outer) => outer.contains(placement.scope)) ?? unit.file.scope;
  const scope =
    placement.scope.outermostBlock(common) ?? common.closest((outer) => outer.outermostBlock(outer) === outer)!;
  placement.mention(scope);

  const variants = unit.declarations.get(first) ?? new Map<string, SharedDeclaration>();
  unit.declarations.set(first, variants);
  const key = `${depth} ${foreignSteps} ${scope.depth} ${scope.node.start}`;
  const known = variants.get(key);
  if (known) return known;
  const shared: SharedDeclaration = { name: unit.output.newName('declaration'), argumentDepths: undefined };
  variants.set(key, shared);
  if (depth === 'config') unit.structuresDescribed++;

  const write = (): void => {
    const placements = subject.nodes.map((node) => new Placement(scope, node));
    const parts = subject.nodes.map((node, index) => {
      const inner = { unit, scope: subject.scope.enter(node), placement: placements[index], depth, foreignSteps };
      return describeDeclaration(node, subject, inner);
    });
    shared.argumentDepths = Object.assign([], ...placements.map(({ argumentDepths }) => argumentDepths));
    const { name } = shared;
    unit.output.declare(scope, `function ${name}(){return ${name}.value??=${print(parts.reduce(merge))}}`);
  };
  // The arguments of a generic type wait to hear how it uses them.
  if (first.typeParameters && unit.nestedWrites < MAX_NESTED_WRITES) {
    unit.nestedWrites++;
    write();
    unit.nestedWrites--;
  } else unit.pending.push(write);
  return shared;
}

/** The depth to describe a declaration at: the least that tells this use as much, so that uses share more. */
function depthFor(subject: Subject, isForeign: boolean, context: Context): Depth | undefined {
  const { type } = subject.nodes[0];
  let { depth } = context;
  if (isData(depth)) {
    const isSpent = depth === 'config' && context.unit.structuresDescribed >= MAX_CONFIG_STRUCTURES;
    const isKnown = context.unit.declarations.has(subject.nodes[0]);
    if ((isSpent && !isKnown) || (isForeign && context.foreignSteps >= MAX_FOREIGN_STEPS)) depth = 'argument';
  }
  if (type === 'TSTypeAliasDeclaration') return depth;
  if (type === 'TSEnumDeclaration') return depth === 'argument' || isData(depth) ? 'argument' : undefined;
  const site = subject.nodes.find(isClass);
  const isInstance = site && (isForeign || (depth === 'config' && !takesNoArguments(site)));
  if (isData(context.depth) && (isInstance || !isData(depth))) return 'name';
  if (depth !== 'name' && depth !== 'argument') return depth === 'part' ? undefined : depth;
  // A tag with no members is registered nowhere, so only its heritage can tell that it is one.
  return site && isTag(syntax(site, subject.scope), context.unit) ? 'heritage' : undefined;
}

function isTag(site: Syntax<Class>, { values, project }: Unit): boolean {
  if (!site.node.superClass || project.packageOf(site.scope.file).foreign) return false;
  const { node, scope } = [...values.lineage(site)].at(-1)!;
  return node.superClass !== null && ambientIdOf(values.evaluate(node.superClass, scope)) === 'mortise#Tag';
}

function describeDeclaration(node: Subject['nodes'][number], subject: Subject, context: Context): Declaration {
  const { depth, unit } = context;
  const hasMembers = depth === 'members' || isData(depth);
  const memberContext = depth === 'members' ? { ...context, depth: 'name' as const } : context;
  switch (node.type) {
    case 'TSTypeAliasDeclaration':
      return { kind: 'alias', type: describeType(node.typeAnnotation, { ...context, outline: !hasMembers }) };
    case 'TSEnumDeclaration': {
      const values = [...unit.constants.enumerate(node, subject.scope).values()];
      return { kind: 'enum', type: unionOf(values) ?? { kind: 'number' } };
    }
    case 'TSInterfaceDeclaration': {
      if (depth === 'name') return { kind: 'interface' };
      const bases = describeClauses(node.extends, depth === 'construct' ? { ...context, depth: 'heritage' } : context);
      return {
        kind: 'interface',
        extends: bases,
        ...(hasMembers && describeSignatures(node.body.body, memberContext)),
      };
    }
    default: {
      if (depth === 'name') return { kind: 'class' };
      const reach = describeReach(subject, context);
      // The runtime reads the members of such a class from its own descriptor, so there is no need to go on from here.
      const describesItself = depth === 'config' && subject.scope.file.isCompiled && !node.typeParameters;
      if (reach.value && describesItself && dataProperties(node, context).length > 0)
        return { kind: 'class', ...reach };
      const base = describeBase(node, isData(depth) ? context : { ...context, depth: 'heritage' });
      const lost = depth === 'config' && !reach.value ? describeLostMethod(node) : [];
      return {
        kind: 'class',
        extends: base && [base],
        implements: describeClauses(node.implements, { ...context, depth: 'heritage' }),
        members: hasMembers ? [...describeProperties(node, memberContext, !reach.value), ...lost] : undefined,
        ...reach,
      };
    }
  }
}

function describeReach({ holder }: Subject, context: Context): Pick<Declaration, 'value' | 'unreachable'> {
  const { depth, unit } = context;
  const cost: Cost = depth === 'heritage' ? 'free' : depth === 'config' ? 'unobservable' : 'import';
  const value = holder && accessValue(holder, context, cost);
  if (value) return { value: code(`()=>${value}`) };
  if (cost !== 'import') return {};
  return { unreachable: holder ? whyUnreachable(holder, unit) : 'is a class without a name. Name it and export it' };
}

export function describeBase({ superClass, superTypeArguments }: Class, context: Context): Reference | undefined {
  return superClass ? describeInstance(superClass, superTypeArguments?.params, context) : undefined;
}

type Clause = Class['implements'] | (Node & { type: 'TSInterfaceHeritage' })[];

/** What follows `implements`, or an interface's `extends`. One that cannot be followed is no token, and is left out. */
export function describeClauses(clauses: Clause, context: Context): Reference[] | undefined {
  const types = (clauses ?? []).map(({ expression, typeArguments }) =>
    describeNamed(expression, typeArguments?.params, context),
  );
  return some(types.filter(isReference));
}

/** Declarations of one name merge: interfaces with one another or with a class, and enums. */
function merge(a: Declaration, b: Declaration): Declaration {
  const both = <T>(x: readonly T[] | undefined, y: readonly T[] | undefined): T[] | undefined =>
    x || y ? [...(x ?? []), ...(y ?? [])] : undefined;
  return {
    ...a,
    ...b,
    kind: a.kind === 'class' ? a.kind : b.kind,
    type: a.type && b.type ? { kind: 'union', types: [a.type, b.type] } : a.type,
    extends: both(a.extends, b.extends),
    members: both(a.members, b.members),
    index: a.index ?? b.index,
  };
}
