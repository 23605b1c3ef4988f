// A scenario has an `id`, a `title`, a `unit`, its default `rounds`, its `entrants`, the `baseline` that ratios refer
// to, and `targets`. `prepare(entrant)` does all that is not measured, and returns a function that takes one sample.
// `obstacle()` may say why it cannot run on this machine, and `onRequest` keeps it out of a default run.
import { http } from './http.mjs';
import { resolution, scopeExtras } from './resolution.mjs';
import { size } from './size.mjs';
import { coldStarts, importTime } from './start.mjs';
import { toolchain } from './toolchain.mjs';

export const scenarios = [...resolution, ...coldStarts, importTime, size, http, ...toolchain, ...scopeExtras];
