// `npm run fuzz [ROUNDS]`: the quick fuzz test at length. SEED picks where it starts.
import { Random, SEED } from '../support/random.js';
import { TARGETS } from './targets.js';

const rounds = Number(process.argv[2] ?? 50_000);

for (const [name, round] of Object.entries(TARGETS)) {
  let [accepted, slowest] = [0, 0];
  for (let seed = SEED; seed < SEED + rounds; seed++) {
    const start = performance.now();
    try {
      accepted += Number(await round(new Random(seed)));
    } catch (error) {
      throw new Error(`${name} fails; SEED=${seed} npm run fuzz 1 repeats it`, { cause: error });
    }
    slowest = Math.max(slowest, performance.now() - start);
  }
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1000);
  console.log(
    `${name}: ${rounds} rounds, ${accepted} accepted, slowest ${Math.round(slowest)} ms, peak ${megabytes} MB`,
  );
}
