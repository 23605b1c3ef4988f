import { InjectorContext } from '../container/context.js';
import { moduleFor } from './contents.js';
import type { Contents } from './contents.js';

/** The container of one mounted `ServiceContainer`, and when it ends. */
export class Mount {
  /** What components read. It is a scope, so that the transients which they get end with the container. */
  readonly context: InjectorContext;
  private readonly root: InjectorContext;
  private readonly inner = new Set<Mount>();
  private holds = 0;
  private ended?: Promise<void>;

  constructor(
    contents: Contents,
    private readonly outer: Mount | undefined,
  ) {
    this.root = new InjectorContext(moduleFor(contents, outer?.root.rootModule));
    this.context = this.root.createChildScope('');
    outer?.inner.add(this);
  }

  /**
   * An effect that keeps the container open. React runs a parent's cleanups before its children's, and may run an
   * effect again straight after its cleanup, but does either in one go: so a microtask later the count can be believed.
   */
  readonly hold = (): (() => void) => {
    this.holds++;
    return () => {
      this.holds--;
      queueMicrotask(() => void (this.holds === 0 && this.end()));
    };
  };

  /** Disposes the containers inside this one, then this one. It never rejects, since nobody could catch that. */
  end(): Promise<void> {
    return (this.ended ??= this.dispose());
  }

  private async dispose(): Promise<void> {
    await Promise.all([...this.inner].map((mount) => mount.end()));
    await this.root.dispose().catch((error: unknown) => console.error(error));
    this.outer?.inner.delete(this);
  }
}
