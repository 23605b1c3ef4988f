// What `preset: 'mortise'` adds to Jest's configuration.
export const transform: Record<string, string>;
export const transformIgnorePatterns: string[];
export const resolver: string;
export const dependencyExtractor: string;
