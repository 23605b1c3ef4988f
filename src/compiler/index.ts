export { transform } from './transform.js';
export type { TransformMap, TransformOptions, TransformResult } from './transform.js';
