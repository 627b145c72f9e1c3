import { realClock } from '../sim/clock.js';
import { Simulator } from '../sim/simulator.js';
import { attachStream } from '../transports/stream.js';
import { type Subcommand, oneOf } from './subcommand.js';
import { SWITCH_OPTIONS, chosenSwitches } from './switch-options.js';

export default {
  options: {
    stdio: { help: 'talk on standard input and output, and exit when the input ends' },
    clock: { value: 'real|manual', help: 'manual: time moves only by SIM:WAIT and SIM:TRIG (real)' },
    ...SWITCH_OPTIONS,
  },
  examples: ["echo '*IDN?' | e1459a sim --stdio"],
  run: async (invocation) => {
    const clock = oneOf('clock', invocation.options.clock, ['real', 'manual']) === 'real' ? realClock() : undefined;
    const simulator = new Simulator({ switches: chosenSwitches(invocation), clock });
    simulator.monitorListeners.add((line) => console.error(line));
    await attachStream(simulator, process.stdin, process.stdout).finished;
  },
} satisfies Subcommand;
