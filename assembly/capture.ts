// Capture on the external clock. [C] XTRIG acts on its falling edge.
import { FRAME_BYTES } from './interface';
import { Frame, highPair, lowPair, state } from './state';

/** All 16 bits of each of a pair's ports that is set in the low two bits of `ports`. */
function channelsOf(ports: u32): u32 {
  return (((ports << 15) | ports) & 0x10001) * 0xffff;
}

/** Latches `ports` from the debounced levels of all 64 channels. */
export function capture(ports: u32, low: u32, high: u32): void {
  state.davFlags |= ports & state.davEvents;
  lowPair.captured ^= (lowPair.captured ^ low) & channelsOf(ports);
  highPair.captured ^= (highPair.captured ^ high) & channelsOf(ports >> 2);
}

/** The last frame after `first` and up to `at` in which one of `ports` is triggered, or `first`. */
function findTrigger(first: usize, at: usize, ports: u32): usize {
  let low = ports & ~changetype<Frame>(at).triggers;
  for (; at !== first; at -= FRAME_BYTES) {
    const before = changetype<Frame>(at - FRAME_BYTES).triggers;
    if (before & low) break;
    low = ports & ~before;
  }
  return at;
}

/** Captures from a debounced block. Only a port's last trigger counts, so the search runs backwards. */
export function captureBlock(first: usize, last: usize): void {
  let ports = state.externalClocks;
  for (let at = findTrigger(first, last, ports); at !== first; at = findTrigger(first, at, ports)) {
    const frame = changetype<Frame>(at);
    const triggered = changetype<Frame>(at - FRAME_BYTES).triggers & ~frame.triggers & ports;
    capture(triggered, frame.low, frame.high);
    ports ^= triggered;
    if (ports === 0) return;
  }
  const frame = changetype<Frame>(first);
  ports &= state.triggerLevels & ~frame.triggers;
  if (ports !== 0) capture(ports, frame.low, frame.high);
}
