import { HttpServer } from 'mortise/http';
import { createLibrary } from './library.js';

const app = createLibrary().loadConfigFromEnv();
await app.run();

console.log(`Try: curl ${app.get(HttpServer).url}/books/1`);
