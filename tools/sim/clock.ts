// Real time, injected so that tests can supply their own.

export interface Clock {
  /** Whole µs since it was made. */
  now(): number;
  /** Returns a function that cancels the call. */
  callAt(micros: number, callback: () => void): () => void;
}

/** Node's timers count in ms, and in 31 bits. */
const LONGEST_TIMER_MILLIS = 2 ** 31 - 1;
const SHORTER_THAN_A_TIMER = 0.2;

export function realClock(): Clock {
  const origin = process.uptime();
  const now = (): number => Math.floor((process.uptime() - origin) * 1e6);
  return {
    now,
    callAt: (micros, callback) => {
      const millis = (micros - now()) / 1000;
      if (millis < SHORTER_THAN_A_TIMER) {
        const immediate = setImmediate(callback);
        return () => clearImmediate(immediate);
      }
      const timer = setTimeout(callback, Math.min(Math.ceil(millis), LONGEST_TIMER_MILLIS));
      return () => clearTimeout(timer);
    },
  };
}
