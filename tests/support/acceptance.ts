import { Bench } from '../../tools/acceptance/bench.js';
import { runAcceptance } from '../../tools/acceptance/tests.js';
import type { Rig } from '../../tools/emulator/rig.js';
import { fitJumpers, linkTo } from './rig-link.js';

/** The lines of the report that are not passes. */
export async function complaints(rig: Rig, missingWire?: string) {
  fitJumpers(rig, missingWire);
  const results = [];
  for await (const result of runAcceptance(await Bench.open(linkTo(rig)))) results.push(result);
  return {
    passed: results.filter(({ verdict }) => verdict === 'pass').length,
    lines: results
      .filter(({ verdict }) => verdict !== 'pass')
      .map(({ verdict, title, detail }) => `${verdict} ${title}: ${detail}`),
  };
}
