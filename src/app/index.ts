export { App } from './app.js';
export type { EnvOptions, NamingStrategy } from './config/environment.js';
export type { ConfigLoader } from './config/loading.js';
export type { ModuleDefinition, ModuleMiddleware } from './definition.js';
export { Logger } from './logger.js';
export { createModuleClass, type AppModuleClass } from './module-class.js';
export { AppModule } from './module.js';
