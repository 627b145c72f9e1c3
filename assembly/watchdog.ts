// The watchdog timer and the SYSRESET pulse.
import { resetRegisters, updateLines } from './control';
import { MICROS_PER_SAMPLE, NOTICE_SYSRESET, WIDE_BASE } from './interface';
import { log, state, time } from './state';

/** [C] SYSRESET lasts 200 ms. */
const SYSRESET_SAMPLES: u32 = 200_000 / MICROS_PER_SAMPLE;
/** The most that time moves in one step, so that a wide count cannot overflow. */
const LONGEST_STEP: u32 = WIDE_BASE;

export function pet(): void {
  state.watchdogLeft = state.watchdogTimeout;
}

export function resetIfStarved(): void {
  if (!state.watchdogEnabled || state.watchdogLeft !== 0) return;
  resetRegisters();
  log.enabled = 0;
  state.sysresetLeft = SYSRESET_SAMPLES;
  state.notices |= NOTICE_SYSRESET;
}

/** Samples until a timer runs out. A stopped timer's zero wraps to the largest value, and so never wins. */
export function samplesToAlarm(): u32 {
  return min(min(state.watchdogLeft - 1, state.sysresetLeft - 1), LONGEST_STEP - 1) + 1;
}

/** Moves time on by at most samplesToAlarm(). */
export function elapse(count: u32): void {
  time.add(count);
  if (state.sysresetLeft !== 0 && (state.sysresetLeft -= count) === 0) updateLines();
  if (state.watchdogLeft !== 0 && (state.watchdogLeft -= count) === 0) {
    resetIfStarved();
    updateLines();
  }
}
