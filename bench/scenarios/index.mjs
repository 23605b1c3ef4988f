// A scenario has an `id`, a `title`, a `unit`, its default `rounds`, its `entrants`, the `baseline` that ratios refer
// to, and `targets`. `prepare(entrant)` does all that is not measured, and returns a function that takes one sample.
import { resolution, scopeExtras } from './resolution.mjs';
import { size } from './size.mjs';
import { coldStarts, importTime } from './start.mjs';

export const scenarios = [...resolution, ...coldStarts, importTime, size, ...scopeExtras];
