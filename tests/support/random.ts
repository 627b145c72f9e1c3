// Seeded randomness for what is too bulky to generate with fast-check.

export const SEED = Number(process.env.SEED ?? 1459);

export class Random {
  constructor(private state = SEED) {}

  word() {
    this.state = (this.state + 0x9e3779b9) | 0;
    const mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    const again = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return again ^ (again >>> 16);
  }

  below(limit: number) {
    return (this.word() >>> 0) % limit;
  }

  pick<Item>(items: readonly Item[]) {
    return items[this.below(items.length)];
  }

  /** A word in which about one bit in 2 ** rarity is set. */
  sparse(rarity: number) {
    let bits = -1;
    for (let round = 0; round < rarity; round++) bits &= this.word();
    return bits;
  }

  cut(text: string, longest: number) {
    const pieces = [];
    for (let at = 0; at < text.length; at += pieces.at(-1)!.length) {
      pieces.push(text.slice(at, at + 1 + this.below(longest)));
    }
    return pieces;
  }
}
