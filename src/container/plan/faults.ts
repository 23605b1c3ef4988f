import type { TypeNode } from '../../reflection/descriptor.js';
import { TRANSFORM_FIX } from '../../reflection/errors.js';
import type { Problem } from '../../reflection/errors.js';
import { aliasTarget, isInject, typeText } from '../../reflection/nodes.js';
import { nodeOf } from '../../reflection/read.js';
import { isType } from '../../reflection/type.js';
import { nearestName } from '../../schema/nearest-name.js';
import { ServiceNotFoundError } from '../errors.js';
import { tokenLabel } from '../tokens.js';
import type { Token } from '../tokens.js';
import { aliasChain, satisfies, servingMatches } from './fallbacks.js';
import { sameToken } from './keys.js';
import type { Need, Node } from './node.js';
import type { Table } from './table.js';

export const CYCLE_FIX = 'Suspect an import cycle between files, which leaves an import undefined for a while.';

/** Finding a likely fix scans the plan, so a build with thousands of faults does it for the first ones only. */
const FAULTS_WITH_A_FIX = 50;

export function placeOf({ file, line }: { file?: string; line?: number }): string | undefined {
  return file && `${file}:${line}`;
}

export function wantedLabel({ type, token }: Need): string {
  return type ? typeText(type) : tokenLabel(token as Token);
}

/** The class by its own name, where it is provided under another. */
function askerLabel(asker: Node): string {
  return asker.recipe === 'class' ? tokenLabel(asker.source as Token) : asker.label;
}

function asWhat({ role, name, position }: Need): string {
  if (role === 'get') return '';
  if (role === 'alias') return ' as useExisting';
  if (role === 'property' || role === 'member') return ` as ${role} "${name}"`;
  const parameter = ` as parameter ${position + 1}${name ? `, "${name}"` : ''}`;
  return role === 'configurer' ? `${parameter} of a configureProvider function` : parameter;
}

export function askedFor(asker: Node, wanted: Need): string {
  return `${askerLabel(asker)} asks for ${wantedLabel(wanted)}${asWhat(wanted)}`;
}

export function missingFault(asker: Node, wanted: Need): Problem {
  const { table, scope, provider } = asker;
  const advice = provider.advise?.(wanted.name!);
  return {
    kind: 'missing',
    message: `Nothing provides ${wantedLabel(wanted)}, which ${askerLabel(asker)} asks for${asWhat(wanted)}.`,
    fix:
      table.plan.faults.length < FAULTS_WITH_A_FIX
        ? likelyFix(wanted, wanted.table ?? table, scope, advice)
        : undefined,
    at: placeOf(wanted),
  };
}

export function scopeFault(asker: Node, wanted: Need, { label, scope }: Node): Problem {
  const name = askerLabel(asker);
  const lives = asker.scope ? `lives in scope "${asker.scope}"` : asker.transient ? 'has no scope' : 'is a singleton';
  const risk = asker.scope ? 'Scopes do not nest.' : `It would keep the first scope's ${label} for good.`;
  const isLookup = asker.id < 0;
  return {
    kind: 'scope',
    message: isLookup
      ? `${askedFor(asker, wanted)}, but ${label} exists only in scope "${scope}".`
      : `${name} ${lives}, but asks for ${label}${asWhat(wanted)}, which lives in scope "${scope}".`,
    fix: isLookup
      ? `Ask from inside a scope: context.createChildScope("${scope}").`
      : `${risk} Give ${name} scope "${scope}", or pass the ${label} to its methods.`,
    at: placeOf(wanted),
  };
}

export function ambiguousFault(asker: Node, wanted: Need, first: Node, second: Node): Problem {
  const both = `${first.label} and ${second.label} in module "${second.table.module.label}"`;
  const token = second.key.type ? `typeOf<${second.label}>()` : second.label;
  return {
    kind: 'ambiguous',
    message: `${askedFor(asker, wanted)}, and ${both} match equally well.`,
    fix: `Choose one, as in provide<${wantedLabel(wanted)}>({ useExisting: ${token} }).`,
    at: placeOf(wanted),
  };
}

export function untypedFault(subject: string, hasList = false): Problem {
  return hasList
    ? { kind: 'untyped', message: `${subject} takes more parameters than \`inject\` lists.`, fix: 'List them all.' }
    : {
        kind: 'untyped',
        message: `${subject} takes parameters, but has no type information.`,
        fix: `${TRANSFORM_FIX}, or list them with \`inject: [...]\`. The transform reads a function that is written in place or passed by its name.`,
      };
}

/** Why a type can be no token, and what to write in its place. */
export function unusableTypeFix(type: TypeNode): string {
  const text = typeText(type);
  if (type.kind === 'opaque') return `${text} ${type.reason}.`;
  if (type.kind === 'typeof') return CYCLE_FIX;
  if (type.kind === 'parameter') return `${text} is a type parameter. Provide the class with its type arguments.`;
  if (type.kind === 'index')
    return 'No module in reach has that config class. Give it to a module, as `config` or by setConfigDefinition.';
  if (type.kind === 'any') return "Annotate it with a class, an interface or an alias, or write Inject<any, 'name'>.";
  return `Only named types are tokens. Give it an alias (type Name = ${text}), or write Inject<${text}, 'name'>.`;
}

/** A type that the transform could not follow is no unknown token, so even an optional lookup must say so. */
export function refuseUnfollowed(token: unknown): void {
  const type = isType(token) ? nodeOf(token) : undefined;
  if (type?.kind === 'opaque')
    throw new ServiceNotFoundError(`Nothing provides ${type.text}. ${unusableTypeFix(type)}`);
}

/** The most likely reason that nothing answers a need from this module and scope. `advice` precedes a mere guess. */
export function likelyFix(wanted: Need, from: Table, scope: string, advice?: string): string {
  const { plan, module } = from;
  const key = wanted.type ? plan.keys.ofType(wanted.type) : plan.keys.of(wanted.token);
  if (key.key === undefined) return key.type ? unusableTypeFix(key.type) : CYCLE_FIX;
  const opaque = key.type?.kind === 'ref' && key.type.args?.find(({ kind }) => kind === 'opaque');
  if (opaque) return unusableTypeFix(opaque);
  const target = key.type && aliasTarget(key.type);
  if (isInject(target)) return likelyFix({ ...wanted, type: target }, from, scope);

  const chain = [...aliasChain(key, plan.keys)];
  for (const table of plan.tables.values()) {
    for (const { node, steps } of chain.flatMap((step) => servingMatches(table, step))) {
      const holder = node.exportedTo ?? table;
      if (!from.isWithin(holder)) {
        const has = `${node.label} in module "${holder.module.label}" ${steps ? 'implements it' : 'is provided'}`;
        return `${has}, but is not exported. Add ${steps ? node.label : 'it'} to that module's exports.`;
      }
      if (node.scope && node.scope !== scope) {
        return `It exists only in scope "${node.scope}". Ask from context.createChildScope("${node.scope}").`;
      }
    }
  }
  const label = wantedLabel(wanted);
  if (plan.nodes.some((node) => node.key.key === key.key && !sameToken(node.key, key))) {
    return `Another class from the same declaration is provided. Is its package installed twice, or is ${label} a mixin?`;
  }
  const others = new Set(plan.nodes.filter((node) => node.key.key !== key.key).map((node) => node.label));
  if (others.has(label)) return `Another ${label} is provided, but it is a different declaration. Check the import.`;
  const add = `a provider for it to module "${module.label}".`;
  if (advice) return `${advice} If it is a service, add ${add}`;
  const near = nearestName(label, others);
  if (near) return `Did you mean ${near}? If not, add ${add}`;
  // SmtpMailer has the shape of a Mailer, but nobody wrote `implements`.
  const kin = plan.nodes.find(
    (node) => key.type && node.key.owner && node.label.endsWith(label) && !satisfies(node, key),
  );
  return kin ? `${kin.label} neither extends nor implements it. Say that it does, or add ${add}` : `Add ${add}`;
}
