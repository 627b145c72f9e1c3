// The options that say how to read a capture.
import type { Option } from './subcommand.js';

export const CAPTURE_OPTIONS: Record<string, Option> = {
  map: { value: 'NAME=CHANNEL,…', help: 'put signals on channels 0 to 63 or XTRIG0 to XTRIG3 (file order)' },
  'time-unit': { value: 'UNIT', help: "s, ms, us or ns: the unit of a CSV file's times, if it names none" },
};
