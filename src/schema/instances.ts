import type { ClassType } from '../reflection/type.js';

/** On options that were merged over an instance: that instance. The result is a copy of it. */
export const MODEL: unique symbol = Symbol();

/** The instance that checked options are written into: a copy of their model if it is of that class, else a new one. */
export function instanceOf(declared: ClassType, model: object | undefined): Record<string, unknown> {
  return model instanceof declared ? copyOf(model!, declared) : new declared();
}

/** A copy of an instance of `declared` or of a subclass, with the same state as far as properties hold it. */
export function copyOf(model: object, declared: ClassType): Record<string, unknown> {
  // Only a constructor makes `#private` fields, so the nearest one that needs no arguments is called.
  let type = model.constructor as ClassType;
  for (let at = type; at?.prototype instanceof declared; at = Object.getPrototypeOf(at)) {
    if (at.length) type = Object.getPrototypeOf(at);
  }
  const copy = Object.setPrototypeOf(new type(), Object.getPrototypeOf(model));
  for (const [key, value] of Object.entries(model)) if (!isOwnMethod(value, copy[key])) copy[key] = value;
  return copy;
}

/** Whether a property is one such as `url = () => this.host`, of which each instance needs its own. */
function isOwnMethod(value: unknown, fresh: unknown): boolean {
  return (
    typeof value === 'function' && typeof fresh === 'function' && `${value}` === `${fresh}` && /this/.test(`${value}`)
  );
}
