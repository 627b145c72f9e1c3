import { pinNumber } from '../../firmware/boards/models/board.js';
import { jumpersFor } from '../../tools/acceptance/jumpers.js';
import type { Rig } from '../../tools/emulator/rig.js';
import type { Link } from '../../tools/flash/link.js';

/** Waiting for bytes is what makes emulated time pass. */
export function linkTo({ runner }: Rig): Link {
  return {
    write: async (text) => runner.send(text),
    read: async (limitMillis) => {
      runner.runUntil(() => runner.received !== '', limitMillis * 1000);
      const text = runner.received;
      runner.received = '';
      return text;
    },
  };
}

/** Fits the wires that `e1459a check` asks for, but for the one named. */
export function fitJumpers(rig: Rig, missing?: string) {
  for (const [name, { from, to }] of Object.entries(jumpersFor(rig.target))) {
    if (name === missing) continue;
    const drive = (high: boolean) =>
      'channel' in to ? rig.setChannel(to.channel, high) : rig.setTrigger(to.trigger, high);
    rig.runner.chip.onOutput(pinNumber(from), drive);
    drive(rig.runner.chip.isHigh(pinNumber(from)));
  }
}
