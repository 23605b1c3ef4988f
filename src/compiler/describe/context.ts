import type { Node } from 'oxc-parser';
import type { Opaque } from '../../reflection/descriptor.js';
import { Constants } from '../names/constants.js';
import { Names } from '../names/names.js';
import { Receivers } from '../names/receivers.js';
import { Values } from '../names/values.js';
import type { Project } from '../source/project.js';
import type { Binding, Scope } from '../source/scope.js';
import type { SourceFile } from '../source/source-file.js';
import { Output } from './output.js';

/** How much a use needs to know of a type. Later ones say more than earlier ones. */
export const DEPTHS = [
  /** The id, and what an alias stands for. It is only part of a token, so it must read the same from every file. */
  'part',
  /** Also the value that `typeof` names. Enough to look a provider up. */
  'name',
  /** An action's parameter: text is converted to its enums and aliases, while its classes and interfaces are injected. */
  'argument',
  /** Also all that it extends and implements. */
  'heritage',
  /** Also the class itself, in order to make one. */
  'construct',
  /** Also its members, each by name. */
  'members',
  /** Its whole structure, in case it is config. Few classes are, so this must not change which modules load. */
  'config',
  /** Its whole structure and its classes, since a request is certain to be checked against it. */
  'input',
] as const;

export type Depth = (typeof DEPTHS)[number];

/** The state of one file's transform. */
export class Unit {
  readonly names: Names;
  readonly values: Values;
  readonly receivers: Receivers;
  readonly constants: Constants;
  readonly output: Output;
  /** Imports that survive when types are stripped, because code uses them. */
  readonly liveImports = new Set<Binding>();
  /** Variables that are used as a `useFactory`, and do not hold one known function. */
  readonly factoryVariables = new Set<Binding>();
  /** For declarations in other files: the dotted name, starting with an import, that this file wrote for them. */
  readonly routes = new Map<Binding, readonly string[]>();
  readonly declarations = new Map<Node, Map<string, SharedDeclaration>>();
  /** Declarations that are named but not yet written. A queue, so that long chains of types need no deep stack. */
  readonly pending: (() => void)[] = [];
  nestedWrites = 0;
  structuresDescribed = 0;

  constructor(
    readonly file: SourceFile,
    readonly project: Project,
  ) {
    this.names = new Names(project);
    this.values = new Values(this.names);
    this.receivers = new Receivers(this.names, this.values);
    this.constants = new Constants(this.values);
    this.output = new Output(file);
  }
}

/** A function in the output that returns a `Declaration`. */
export interface SharedDeclaration {
  readonly name: string;
  /** How deeply it uses each of its type parameters. Undefined until it has been written. */
  argumentDepths: Depth[] | undefined;
}

/** Where in the output a description is going to stand. */
export class Placement {
  /** The innermost scope whose names the description mentions. It cannot be moved out of that one. */
  anchor: Scope;
  /** It mentions a parameter that differs from call to call. */
  varies = false;
  /** How deeply the description uses each of the owner's type parameters. */
  readonly argumentDepths: Depth[] = [];

  constructor(
    readonly scope: Scope,
    /** The declaration whose type parameters the runtime fills in. */
    readonly owner?: Node,
  ) {
    this.anchor = scope.file.scope;
  }

  mention(scope: Scope): void {
    if (scope.depth > this.anchor.depth) this.anchor = scope;
  }
}

/** All that describing one type depends on. */
export interface Context {
  readonly unit: Unit;
  /** Where the type was written, in any file. */
  readonly scope: Scope;
  readonly placement: Placement;
  readonly depth: Depth;
  /** How many declarations of foreign packages were entered to get here. */
  readonly foreignSteps: number;
  /** The type is what an alias stands for, and nothing will look at its members. */
  readonly outline?: boolean;
  /** The depth for the type's own arguments, whatever its declaration asks for. */
  readonly argumentDepth?: Depth;
}

export function contextAt(unit: Unit, scope: Scope, depth: Depth, placement = new Placement(scope)): Context {
  return { unit, scope, placement, depth, foreignSteps: 0 };
}

export function isData(depth: Depth): boolean {
  return depth === 'config' || depth === 'input';
}

/** For what stands inside an array, a union or the like. No provider is looked up by those, but data may fit them. */
export function inside(context: Context): Context {
  return isData(context.depth) || context.depth === 'argument' ? context : { ...context, depth: 'part' };
}

export function opaque(node: Node, { scope }: Context, reason: string): Opaque {
  return { kind: 'opaque', text: scope.file.excerpt(node), reason };
}
