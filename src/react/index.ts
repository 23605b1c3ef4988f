'use client';
export { provideServices, wrapComponent } from './components.js';
export { ServiceContainer } from './service-container.js';
export type { ServiceContainerProps } from './service-container.js';
export { useService } from './use-service.js';
