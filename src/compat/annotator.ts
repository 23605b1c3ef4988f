/** Where annotations are kept. */
export interface IMetadataAnnotator {
  /** Keeps a value under a key, for a class. */
  defineMetadata(key: any, value: any, target: any): void;
  /** What was kept under a key, for a class. */
  getMetadata(key: any, target: any): any;
}

let annotator: IMetadataAnnotator = {
  defineMetadata: (key, value, target) => Object.defineProperty(target, Symbol.for(key), { value, configurable: true }),
  getMetadata: (key, target) => target[Symbol.for(key)],
};

/** Holds the annotator in use. The default one keeps annotations in hidden static properties. */
export const AnnotatorProvider = {
  /** The annotator in use. */
  get(): IMetadataAnnotator {
    return annotator;
  },

  /** Replaces the annotator. Call it before any decorated class is declared. */
  set(replacement: IMetadataAnnotator): void {
    annotator = replacement;
  },
};
