// The options that pick a board.
import { BOARDS, type Choices } from '../flash/boards.js';
import type { Invocation, Option } from './subcommand.js';

export const BOARD_OPTIONS: Record<string, Option> = {
  board: { value: 'NAME', help: BOARDS.map(({ name }) => name).join(', ') },
  wiring: { value: 'direct|full', help: 'full: 64 channels on a Raspberry Pi Pico, by shift registers (direct)' },
  sampler: { value: 'pio|timer', help: 'timer: the portable, slower sampler (pio where the board has it)' },
};

export function chosenBoard({ options }: Invocation): Choices {
  return { board: options.board, wiring: options.wiring, sampler: options.sampler, invert: 'invert' in options };
}
