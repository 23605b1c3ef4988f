// A contender writes its own version of a graph as TypeScript, so that all of them build exactly the same objects.
//
//   id, name          for the command line and the tables
//   way               the documented way that it is used in
//   role              'mortise', 'peer', or 'reference': shown for scale, and not what "any peer" in a target means
//   only              the scenarios that a variant takes part in; `aside` lists those where it is only a reference
//   lacks             for each feature that it does not have, the reason
//   compiler          a key of `compilers` in harness/compile.mjs
//   imports           specifier -> imported names
//   declare(service)  the class
//   setUp(graph, { codegen })   statements that define `container`
//   token(name), lookUp(token)  expressions for a token, and for its value; `get(name)` and `getAll(graph)` replace them
//   open(graph)       statements that define `scope`, and set `visit` on it
//   getScoped(name, graph)      an expression for a service of `scope`
//   close             a statement that disposes `scope`
import { awilix } from './awilix.mjs';
import { deepkit, deepkitResolver } from './deepkit.mjs';
import { hand } from './hand.mjs';
import { inversify, inversifyOneGet } from './inversify.mjs';
import { mortise, mortiseInterface, mortiseModules } from './mortise.mjs';
import { needle } from './needle.mjs';
import { nest } from './nest.mjs';
import { tsyringe } from './tsyringe.mjs';
import { typedInject } from './typed-inject.mjs';

export const contenders = [
  hand,
  mortise,
  mortiseInterface,
  mortiseModules,
  deepkit,
  deepkitResolver,
  inversify,
  inversifyOneGet,
  tsyringe,
  awilix,
  typedInject,
  needle,
  nest,
];

/** The contenders of a scenario that needs these features, each with the reason why it cannot run, if there is one. */
export function entrantsFor(scenario, ...features) {
  return contenders
    .filter(({ only }) => only?.includes(scenario) ?? true)
    .map((contender) => ({
      ...contender,
      role: contender.aside?.includes(scenario) ? 'reference' : contender.role,
      unsupported: features.map((feature) => contender.lacks?.[feature]).find(Boolean),
    }));
}
