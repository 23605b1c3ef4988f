import compression from 'compression';
import cors from 'cors';
import helmet from 'helmet';
import { App } from 'mortise/app';
import { FrameworkModule } from 'mortise/http';
import { AuthModule } from './auth/module.js';
import { CatalogueModule } from './catalogue/module.js';
import { DatabaseModule } from './database/module.js';
import { LoansModule } from './loans/module.js';

/** A new application each time, so that a test can configure and override its own. */
export function createLibrary(): App {
  return new App({
    middlewares: [helmet(), cors(), compression()],
    imports: [new FrameworkModule(), new DatabaseModule(), new AuthModule(), new CatalogueModule(), new LoansModule()],
  });
}
