import type { Problem } from '../../reflection/errors.js';
import { familyOfId, isPublishedId, nameOfId, sourcesOfPublishedId } from '../../reflection/identity.js';

/**
 * Gives one id to a declaration that a library names by its source file and its users by its `.d.ts` file.
 *
 * Which source id a published id means can be told only once all ids are known. So a first pass at the plan only
 * collects them, and if `settle` then joins any, the plan is made again. Ids that come later join those known by then.
 */
export class Identities {
  readonly doubts: Problem[] = [];
  private readonly seen: string[] = [];
  /** Child containers bring the same ids again and again, for as long as their parent lives. */
  private readonly seenLate = new Set<string>();
  private readonly canonical = new Map<string, string>();
  private readonly families = new Map<string, string[]>();
  private settled = false;
  private anyPublished = false;

  of(id: string): string {
    this.anyPublished ||= isPublishedId(id);
    if (this.settled && this.anyPublished) {
      this.joinSeen();
      return this.canonical.get(id) ?? this.join(id);
    }
    if (!this.settled || !this.seenLate.has(id)) this.seen.push(id);
    if (this.settled) this.seenLate.add(id);
    return id;
  }

  /** Whether any id that was handed out has now turned out to be another. */
  settle(): boolean {
    this.settled = true;
    return this.anyPublished && this.joinSeen();
  }

  private joinSeen(): boolean {
    const ids = [...new Set(this.seen.splice(0))].sort((a, b) => +isPublishedId(a) - +isPublishedId(b));
    return ids.filter((id) => this.join(id) !== id).length > 0;
  }

  private join(id: string): string {
    const family = this.families.get(familyOfId(id)) ?? [];
    const sources = (): string[] => family.filter((other) => !isPublishedId(other));
    const same = isPublishedId(id)
      ? sourcesOfPublishedId(id, sources())
      : family.filter((other) => isPublishedId(other) && `${sourcesOfPublishedId(other, [...sources(), id])}` === id);
    if (same.length > 1) {
      this.doubts.push({
        kind: 'ambiguous',
        message: `${nameOfId(id)} (${id}) could be any of ${same.join(', ')}.`,
        fix: 'The package should rename one, or publish a declaration file for each source file.',
      });
    }
    if (same.length !== 1) family.push(id);
    this.families.set(familyOfId(id), family);
    this.canonical.set(id, same.length === 1 ? this.canonical.get(same[0])! : id);
    return this.canonical.get(id)!;
  }
}
