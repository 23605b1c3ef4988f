// The object graphs that every contender builds. A graph is a list of services, dependencies first, root last.
// A service's lifetime is 'singleton', 'transient', 'scoped', or 'given': the value that is set on a scope.

const service = (lifetime, name, ...needs) => ({ name, lifetime, needs });
const shared = [service('singleton', 'Config'), service('singleton', 'Logger')];

export const singletons = Array.from({ length: 16 }, (_, index) => service('singleton', `Service${index}`));

export const twoClasses = [service('singleton', 'Mailer'), service('singleton', 'Signup', 'Mailer')];

export const transients = [
  ...shared,
  ...['Prices', 'Taxes', 'Gateway', 'Carrier'].map((name) => service('transient', name)),
  service('transient', 'Basket', 'Prices', 'Taxes'),
  service('transient', 'Payment', 'Gateway', 'Config'),
  service('transient', 'Shipping', 'Carrier', 'Logger'),
  service('transient', 'Checkout', 'Basket', 'Payment', 'Shipping'),
];

/** The graph of one request. `session` may make that service `disposable`, or the result of an `async` factory. */
export function requestGraph(session = {}) {
  return [
    ...shared,
    service('given', 'Visit'),
    { ...service('scoped', 'Session', 'Visit'), ...session },
    service('scoped', 'Orders', 'Config'),
    service('scoped', 'Audit', 'Session'),
    service('scoped', 'Controller', 'Session', 'Orders', 'Audit', 'Config', 'Logger'),
  ];
}

const LAYERS = 5;

/**
 * An application of singletons in `modules` features of five layers. Above the lowest layer, a class needs up to four
 * from lower layers: three times in four from its own feature, else one of the few that an earlier feature offers.
 */
export function application(size, modules = 100) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
  const perModule = size / modules;
  const perLayer = perModule / LAYERS;

  return Array.from({ length: size }, (_, index) => {
    const module = Math.floor(index / perModule);
    const layer = Math.floor((index % perModule) / perLayer);
    const pick = () =>
      module > 0 && below(4) === 0
        ? below(module) * perModule + below(layer) * perLayer
        : module * perModule + below(layer * perLayer);
    const needs = new Set(Array.from({ length: layer === 0 ? 0 : 1 + below(4) }, () => `Service${pick()}`));
    return { ...service('singleton', `Service${index}`, ...needs), module, exported: index % perLayer === 0 };
  });
}
