// The child process of `mortise run --watch`. It tells its parent what to watch through descriptor 3.
import { run } from './run.js';

await run(process.argv[2], process.argv.slice(3), { reportTo: 3 });
