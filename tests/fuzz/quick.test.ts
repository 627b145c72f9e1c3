import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Random, SEED } from '../support/random.js';
import { TARGETS } from './targets.js';

const ROUNDS = 300;

for (const [name, round] of Object.entries(TARGETS)) {
  test(`${name}: mutated input is taken or refused, and never crashes`, async () => {
    let accepted = 0;
    for (let at = 0; at < ROUNDS; at++) accepted += Number(await round(new Random(SEED + at)));
    assert.ok(accepted > ROUNDS / 10, 'the fuzzer gets past the first check');
  });
}
