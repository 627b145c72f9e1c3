// [X] The SIMulation subsystem, which drives the simulator's pins. Boards do not have it.
import { LINES, SYSRESET_LINE } from '../../assembly/interface.js';
import type { Command, Outcome } from '../scpi/command.js';
import { ILLEGAL_VALUE } from '../scpi/errors.js';
import { roundToInteger } from '../scpi/numbers.js';
import { BOOLEAN, MASK, TIME_UNITS, toNumber } from '../scpi/parameters.js';
import { flag, int, millionths, signed16 } from '../scpi/replies.js';
import type { Instrument } from './instrument.js';

/** [C] The volts from which each input range reads 1. */
export const THRESHOLDS: Record<number, number | undefined> = { 5: 2, 12: 6, 24: 12, 48: 24 };
/** A year. */
export const LONGEST_WAIT_MICROS = 366 * 86_400e6;
export const TRIGGER_LOW_MICROS = 4;
export const TRIGGER_MICROS = 8;

/** The pins and the clock of a simulator. */
export interface Bench {
  now: () => number;
  /** Lets time pass, and returns whether it has reached `micros`. */
  reach: (micros: number) => boolean;
  /** Takes XTRIG low now, and high again TRIGGER_LOW_MICROS later. */
  pulseTrigger: (port: number) => void;
  pins: Pins;
}

export interface Pins {
  port: (port: number) => number;
  setPort: (port: number, levels: number) => void;
  setLevel: (channel: number, level: number) => void;
  microvolts: (channel: number) => number;
  setMicrovolts: (channel: number, microvolts: number) => void;
  range: (channel: number) => number;
  setRange: (channel: number, volts: number) => void;
}

export interface SimulatedInstrument extends Instrument {
  bench: Bench;
}

function wait(instrument: SimulatedInstrument, micros: number): Outcome<SimulatedInstrument> {
  const end = instrument.bench.now() + roundToInteger(micros);
  const untilEnd = (): Outcome<SimulatedInstrument> => (instrument.bench.reach(end) ? undefined : untilEnd);
  return untilEnd();
}

export const SIMULATION: Command<SimulatedInstrument>[] = [
  {
    header: 'SIMulation:PORT<0-3>',
    help: "Sets a port's raw levels.",
    parameters: [MASK],
    run: (instrument, port: number, levels: number) => instrument.bench.pins.setPort(port, levels),
  },
  {
    header: 'SIMulation:PORT<0-3>?',
    help: 'Int: those levels.',
    run: (instrument, port: number) => signed16(instrument.bench.pins.port(port)),
  },
  {
    header: 'SIMulation:CHANnel<0-63>[:STATe]',
    help: "Sets a channel's raw level: 0 V, or the volts of its range.",
    parameters: [BOOLEAN],
    run: (instrument, channel: number, level: number) => instrument.bench.pins.setLevel(channel, level),
  },
  {
    header: 'SIMulation:CHANnel<0-63>[:STATe]?',
    help: 'Flag: that level.',
    run: (instrument, channel: number) => flag((instrument.bench.pins.port(channel >> 4) >> (channel & 15)) & 1),
  },
  {
    header: 'SIMulation:CHANnel<0-63>:VOLTage',
    help: 'Applies a voltage, in V or MV.',
    parameters: [
      { syntax: '<-60 to 60>', convert: toNumber, lowest: -60e6, highest: 60e6, units: { '': 6, V: 6, MV: 3 } },
    ],
    run: (instrument, channel: number, microvolts: number) =>
      instrument.bench.pins.setMicrovolts(channel, roundToInteger(microvolts)),
  },
  {
    header: 'SIMulation:CHANnel<0-63>:VOLTage?',
    help: 'That voltage, as `+3.300000E+000`.',
    run: (instrument, channel: number) => millionths(instrument.bench.pins.microvolts(channel)),
  },
  {
    header: 'SIMulation:CHANnel<0-63>:RANGe',
    help: 'Sets the range jumper. The ranges read 1 from 2, 6, 12 and 24 V upward.',
    parameters: [{ syntax: '5|12|24|48', convert: toNumber, lowest: 5, highest: 48, units: { '': 0, V: 0 } }],
    run: (instrument, channel: number, volts: number) =>
      THRESHOLDS[volts] ? instrument.bench.pins.setRange(channel, volts) : ILLEGAL_VALUE,
  },
  {
    header: 'SIMulation:CHANnel<0-63>:RANGe?',
    help: 'Int: that range.',
    run: (instrument, channel: number) => int(instrument.bench.pins.range(channel)),
  },
  {
    header: 'SIMulation:TRIGger<0-3>',
    help: 'Takes XTRIG low for 4 µs and high for 4 µs; that time passes.',
    run: (instrument, port: number) => {
      instrument.bench.pulseTrigger(port);
      return wait(instrument, TRIGGER_MICROS);
    },
  },
  {
    header: 'SIMulation:WAIT',
    help: 'Lets that time pass, rounded to 1 µs.',
    parameters: [{ syntax: '<time>', convert: toNumber, lowest: 0, highest: LONGEST_WAIT_MICROS, units: TIME_UNITS }],
    run: wait,
  },
  { header: 'SIMulation:TIME?', help: 'Int: µs since power-on.', run: (instrument) => int(instrument.bench.now()) },
  {
    header: 'SIMulation:LINes?',
    help: 'Ints: the outputs, as `<INTR 0-15>,<DAV 0-15>,<SYSRESET 0-1>`.',
    run: (instrument) => {
      const lines = instrument.read(LINES);
      return [(lines >> 4) & 15, lines & 15, lines & SYSRESET_LINE ? 1 : 0].map(int).join();
    },
  },
];
