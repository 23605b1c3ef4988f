/** The small functions that rewritten code calls. Each is written into the file that needs it, which gains no import. */
import { DESCRIPTOR, FOREIGN_CLASSES, TYPE_SLOTS } from '../../reflection/descriptor.js';
import type { Output } from '../describe/output.js';

/** `(args, slot, type) => args`, with the type in its slot unless something else is there. */
export function fillHelper(output: Output): string {
  return output.share(
    'fill',
    '',
    (name) =>
      `function ${name}(args,slot,type){if(typeof slot==="number"&&args[slot]===void 0)args[slot]=type();return args}`,
  );
}

/**
 * `receiver => slot`: where its method takes a type, if it is one of Mortise's objects. It asks with `in` first, since
 * strict mocks and RPC clients are proxies that throw when an unknown key is read.
 */
export function slotHelper(output: Output, method: string): string {
  const key = output.symbol(TYPE_SLOTS);
  return output.share(
    'slot',
    method,
    (name) =>
      `function ${name}(receiver){const key=${name}.key??=${key};` +
      `if(typeof receiver==="object"&&receiver!==null&&key in receiver)return receiver[key]?.${method}}`,
  );
}

/** `(receiver, type) => result`: calls a method that was given no arguments. The usual case allocates nothing. */
export function callHelper(output: Output, method: string): string {
  const [slot, fill] = [slotHelper(output, method), fillHelper(output)];
  return output.share(
    'call',
    method,
    (name) =>
      `function ${name}(receiver,type){const slot=${slot}(receiver);` +
      `return slot===0?receiver.${method}(type()):receiver.${method}(...${fill}([],slot,type))}`,
  );
}

/** `(receiver, type) => receiver`, or for one of Mortise's objects a stand-in whose method passes the type on. */
export function receiverHelper(output: Output, method: string): string {
  const [slot, fill] = [slotHelper(output, method), fillHelper(output)];
  return output.share(
    'receiver',
    method,
    (name) =>
      `function ${name}(receiver,type){const slot=${slot}(receiver);` +
      `return typeof slot==="number"?{${method}:(...args)=>receiver.${method}(...${fill}(args,slot,type))}:receiver}`,
  );
}

/** `value => value`, round what stands before a `?.`: notes whether the chain stops there. */
export function linkHelper(output: Output): string {
  return output.share(
    'link',
    '',
    (name) => `function ${name}(value){${name}.stopped=value===void 0||value===null;return value}`,
  );
}

/** `receiver => receiver`, round that chain: a receiver that is missing although the chain went on is a `TypeError`. */
export function chainHelper(output: Output, method: string): string {
  const link = linkHelper(output);
  return output.share(
    'chain',
    method,
    (name) =>
      `function ${name}(receiver){const{stopped}=${link};${link}.stopped=false;` +
      `return stopped?receiver:receiver??receiver.${method}}`,
  );
}

/** `(target, descriptor, key?) => target`: attaches a descriptor to a function, or to the one that is `target[key]`. */
export function functionHelper(output: Output): string {
  const [object, reflect, symbol] = [output.global('Object'), output.global('Reflect'), output.symbol(DESCRIPTOR)];
  return output.share(
    'function',
    '',
    (name) =>
      `function ${name}(target,value,key){const found=key?target[key]:target,symbol=${symbol};` +
      `if(typeof found==="function"&&!${object}.hasOwn(found,symbol))` +
      `${reflect}.defineProperty(found,symbol,{value,configurable:true});return target}`,
  );
}

/** `(target, type) => target`: records the type that a class without a descriptor is known by. */
export function foreignClassHelper(output: Output): string {
  const [weakMap, map, symbol] = [output.global('WeakMap'), output.global('Map'), output.symbol(FOREIGN_CLASSES)];
  return output.share(
    'class',
    '',
    (name) =>
      `function ${name}(target,type){if(typeof target==="function"&&type.seen!==target){type.seen=target;` +
      `const classes=globalThis[${symbol}]??=new ${weakMap}(),stored=type();` +
      `classes.set(target,(classes.get(target)??new ${map}()).set(stored.node.id,stored))}return target}`,
  );
}

/** Lets a bundler drop the call when its result is unused. */
export const PURE = '/*#__PURE__*/';
