export { InjectorError } from './reflection/errors.js';
export { isType, typeOf } from './reflection/type.js';
export type { AbstractClassType, ClassType, ReceiveType, Type } from './reflection/type.js';
