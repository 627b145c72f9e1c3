// The portable sampler: Espruino's timer interrupt calls the native code, which reads the pins from its table.
import type { Sampler } from './native.js';
import { ON_TIMER } from './native/translated.js';

let task = -1;

function timers(): EspruinoTimers {
  return require('timer') as EspruinoTimers;
}

export const TIMER_SAMPLER: Sampler = {
  bytes: 0,
  start: (native, config) => {
    const interval = config.timerMillis as number;
    task = timers().add({ type: 'EXEC', ptr: native.codeAddress + ON_TIMER, time: interval, interval });
    if (task < 0) throw new Error('no timer is free');
  },
  stop: () => {
    if (task >= 0) timers().remove(task);
    task = -1;
  },
};
