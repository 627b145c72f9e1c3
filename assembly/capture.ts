// Capture on the external clock.
import { FRAME_BYTES } from './interface';
import { Frame, mergePort, pairOf, state } from './state';

/** [C] XTRIG acts on its falling edge. */
function triggered(before: u32, after: u32): u32 {
  return before & ~after;
}

/** Latches `ports` from the debounced levels of all 64 channels. */
export function capture(ports: u32, low: u32, high: u32): void {
  state.davFlags |= ports & state.davEvents;
  for (let port: u32 = 0; ports !== 0; port++, ports >>= 1) {
    if (!(ports & 1)) continue;
    const pair = pairOf(port);
    pair.captured = mergePort(pair.captured, port < 2 ? low : high, port);
  }
}

/** The last frame after `first` and up to `at` in which one of `ports` is triggered, or `first`. */
function findTrigger(first: usize, at: usize, ports: u32): usize {
  let after = changetype<Frame>(at).triggers;
  while (at !== first) {
    const before = changetype<Frame>(at - FRAME_BYTES).triggers;
    if (triggered(before, after) & ports) break;
    after = before;
    at -= FRAME_BYTES;
  }
  return at;
}

/** Captures from a debounced block. Only a port's last trigger counts, so the search runs backwards. */
export function captureBlock(first: usize, last: usize): void {
  let ports = state.externalClocks;
  let at = last;
  do {
    at = findTrigger(first, at, ports);
    const frame = changetype<Frame>(at);
    const before = at === first ? state.triggerLevels : changetype<Frame>(at - FRAME_BYTES).triggers;
    const found = triggered(before, frame.triggers) & ports;
    capture(found, frame.low, frame.high);
    ports ^= found;
  } while (ports !== 0 && at !== first);
}
