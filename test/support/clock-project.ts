import type { Files } from './sandbox.js';

/** The one file that says which clock `Clock` means. It holds no value, so no bundler loads it. */
export const choose = (clock: 'Fast' | 'Slow') => ({
  'src/choice.ts': `export type { ${clock} as Clock } from './clocks.js';`,
});

/** A program whose `src/shop.ts` exports `speed`, and whose `src/main.ts` prints it: 'fast' until the choice changes. */
export function clockProject(choice = './choice.js'): Files {
  return {
    ...choose('Fast'),
    'src/clocks.ts': `
      export interface Fast { speed: string }
      export interface Slow { speed: string }
      export class FastClock implements Fast { speed = 'fast'; }
      export class SlowClock implements Slow { speed = 'slow'; }`,
    'src/shop.ts': `
      import { Injector } from 'mortise';
      import type { Clock } from '${choice}';
      import { FastClock, SlowClock } from './clocks.js';
      class Shop { constructor(readonly clock: Clock) {} }
      export const { speed } = Injector.from([FastClock, SlowClock, Shop]).get(Shop).clock;`,
    'src/main.ts': `import { speed } from './shop';\nconsole.log(speed);`,
  };
}
