// The event log: a ring of records, each with the edges that one pair made in one sample.
import { FRAME_BYTES, LOG_RECORD_BYTES, STATE_BYTES } from './interface';
import { Frame, PAIR_CHANNELS, Pair, highPair, log, lostEdges, lowPair, state, time } from './state';

@unmanaged
class EdgeRecord {
  timeLow: u32;
  /** Twice the time's high word, plus 1 for the high pair. */
  timeHighAndPair: u32;
  edges: u32;
  levels: u32;
}

function recordAt(index: u32): EdgeRecord {
  return changetype<EdgeRecord>(STATE_BYTES + (index & (log.capacity - 1)) * LOG_RECORD_BYTES);
}

/** ARMv6-M has no instruction for this, and the translated code links no library. */
function countBits(bits: u32): u32 {
  bits -= (bits >> 1) & 0x55555555;
  bits = (bits & 0x33333333) + ((bits >> 2) & 0x33333333);
  return (((bits + (bits >> 4)) & 0x0f0f0f0f) * 0x01010101) >> 24;
}

function lowestBits(bits: u32, count: u32): u32 {
  let rest = bits;
  while (count--) rest &= rest - 1;
  return bits ^ rest;
}

function maskedEdges(pair: Pair, before: u32, levels: u32): u32 {
  return (levels ^ before) & (pair.fallingMask ^ (levels & (pair.risingMask ^ pair.fallingMask)));
}

/** Returns how many edges found no room. */
function append(pair: Pair, before: u32, levels: u32, sample: u32): u32 {
  const edges = maskedEdges(pair, before, levels);
  const count = countBits(edges);
  const kept = min(count, log.capacity - log.edges);
  if (kept !== 0) {
    const record = recordAt(log.nextRecord++);
    record.timeLow = sample;
    record.timeHighAndPair = time.high * 2 + (pair === highPair ? 1 : 0);
    record.edges = kept === count ? edges : lowestBits(edges, kept);
    record.levels = levels;
    log.edges += kept;
  }
  return count - kept;
}

/** The masked-in edges in a column of debounced levels. */
function countEdges(pair: Pair, at: usize, end: usize, before: u32): u32 {
  let count: u32 = 0;
  for (; at !== end; at += FRAME_BYTES) {
    const levels = load<u32>(at);
    count += countBits(maskedEdges(pair, before, levels));
    before = levels;
  }
  return count;
}

/** Logs a debounced block, given the levels before it. */
export function logBlock(at: usize, count: u32, low: u32, high: u32): void {
  const end = at + count * FRAME_BYTES;
  let lost: u32 = 0;
  for (let sample = time.low + 1; at !== end && log.edges !== log.capacity; at += FRAME_BYTES, sample++) {
    const frame = changetype<Frame>(at);
    if (frame.low !== low) lost += append(lowPair, low, frame.low, sample);
    low = frame.low;
    if (frame.high !== high) lost += append(highPair, high, frame.high, sample);
    high = frame.high;
  }
  // A full log only counts, which the busiest input leaves time for.
  const column = offsetof<Frame>('high');
  lostEdges.add(lost + countEdges(lowPair, at, end, low) + countEdges(highPair, at + column, end + column, high));
}

export function oldestEdgeTime(): u32 {
  const record = recordAt(log.oldestRecord);
  state.highWord = record.timeHighAndPair >> 1;
  return record.timeLow;
}

export function takeOldestEdge(): i32 {
  if (log.edges === 0) return -1;
  const record = recordAt(log.oldestRecord);
  const edge = record.edges & (0 - record.edges);
  record.edges ^= edge;
  if (record.edges === 0) log.oldestRecord++;
  log.edges--;
  const channel = (record.timeHighAndPair & 1) * PAIR_CHANNELS + countBits(edge - 1);
  return channel * 2 + (record.levels & edge ? 1 : 0);
}

export function clearLog(): void {
  log.edges = log.oldestRecord = log.nextRecord = 0;
  lostEdges.low = lostEdges.high = 0;
}
