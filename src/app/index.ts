export { App } from './app.js';
export type { EnvOptions, NamingStrategy } from './config/environment.js';
export type { ConfigLoader } from './config/loading.js';
export type { ModuleDefinition, ModuleMiddleware } from './definition.js';
export { Logger } from './logger.js';
export { AppModule, createModuleClass } from './module.js';
export type { AppModuleClass } from './module.js';
