// The RP2040's sampler. PIO makes a frame every 2 µs; DMA channel 0 moves a block of them into a ring and
// interrupts; channel 1 starts it again. None of it needs the interpreter. Names are the data sheet's.
import { FRAME_BYTES } from '../../assembly/interface.js';
import type { BoardConfig, PioConfig } from './config.js';
import { BLOCK_SAMPLES, RING_SAMPLES } from './layout.js';
import type { Native, Sampler } from './native.js';
import { ON_BLOCK } from './native/translated.js';

const RESETS_SET = 0x4000e000;
const RESETS_CLEAR = 0x4000f000;
const RESET_DONE = 0x4000c008;
const RESET_DMA_AND_PIO0 = 0x404;

const GPIO0_CTRL = 0x40014004;
const PLL_SYS_CS = 0x40028000;
const PLL_SYS_FBDIV_INT = 0x40028008;
const PLL_SYS_PRIM = 0x4002800c;
const CRYSTAL_MHZ = 12;
/** The programs take 250 cycles a sample at this clock. */
const PIO_MHZ = 125;

const PIO0_CTRL = 0x50200000;
const PIO0_RXF0 = 0x50200020;
const PIO0_INSTR_MEM0 = 0x50200048;
/** SM0_EXECCTRL and SM0_SHIFTCTRL follow. */
const PIO0_SM0_CLKDIV = 0x502000c8;
const PIO0_SM0_INSTR = 0x502000d8;
const PIO0_SM0_PINCTRL = 0x502000dc;
const WRAP_TOP_SHIFT = 12;
/** FJOIN_RX, both shifts to the right, and AUTOPUSH at 32 bits. */
const SHIFTCTRL = 0x800d0000;
const SET_X_TO_ZERO = 0xe020;

/** Each channel's READ_ADDR, WRITE_ADDR, TRANS_COUNT and CTRL_TRIG are in a row. */
const DMA_CH0 = 0x50000000;
const DMA_CH0_AL1_CTRL = 0x50000010;
const DMA_CH0_AL1_TRANS_COUNT_TRIG = 0x5000001c;
const DMA_CH1 = 0x50000040;
const DMA_CH1_AL1_CTRL = 0x50000050;
const DMA_INTE0 = 0x50000404;
const DMA_CHAN_ABORT = 0x50000444;
const EN_HIGH_PRIORITY_WORDS = 0xb;
const INCR_WRITE = 0x20;
const RING_SIZE_SHIFT = 6;
const RING_SEL_WRITE = 0x400;
const CHAIN_TO_CH1 = 0x800;
const TREQ_PIO0_RX0 = 0x20000;
const TREQ_PERMANENT = 0x1f8000;

const NVIC_ISER = 0xe000e100;
const NVIC_ICER = 0xe000e180;
const NVIC_ICPR = 0xe000e280;
/** Its top byte is the priority of DMA_IRQ_0. */
const NVIC_IPR2 = 0xe000e408;
const VTOR = 0xe000ed08;
const DMA_IRQ_0 = 11;

const RING_BYTES = RING_SAMPLES * FRAME_BYTES;
const RING_BITS = 13;
const BLOCK_WORDS = (BLOCK_SAMPLES * FRAME_BYTES) / 4;

/** In the 16.8 fixed point of SM0_CLKDIV. */
function clockDivider(): number {
  const post = peek32(PLL_SYS_PRIM);
  const dividers = (peek32(PLL_SYS_CS) & 63) * ((post >> 16) & 7) * ((post >> 12) & 7);
  const megahertz = (CRYSTAL_MHZ * (peek32(PLL_SYS_FBDIV_INT) & 0xfff)) / dividers;
  if (megahertz < PIO_MHZ) throw new Error('the system clock is below 125 MHz');
  return Math.floor((megahertz * 256) / PIO_MHZ + 0.5) << 8;
}

function loadProgram(pio: PioConfig): void {
  poke32(PIO0_INSTR_MEM0, pio.program);
  poke32(PIO0_SM0_CLKDIV, [clockDivider(), (pio.program.length - 1) << WRAP_TOP_SHIFT, SHIFTCTRL]);
  poke32(PIO0_SM0_PINCTRL, pio.pinControl);
  poke32(PIO0_SM0_INSTR, SET_X_TO_ZERO);
  for (let at = 0; at < pio.gpioControls.length; at += 2) {
    poke32(GPIO0_CTRL + 8 * pio.gpioControls[at], pio.gpioControls[at + 1]);
  }
}

function start(native: Native, config: BoardConfig): void {
  poke32(RESETS_SET, RESET_DMA_AND_PIO0);
  poke32(RESETS_CLEAR, RESET_DMA_AND_PIO0);
  while ((peek32(RESET_DONE) & RESET_DMA_AND_PIO0) !== RESET_DMA_AND_PIO0);
  loadProgram(config.pio as PioConfig);

  const blockWordsAddress = native.freeAddress;
  const ring = (blockWordsAddress + RING_BYTES) & -RING_BYTES;
  poke32(blockWordsAddress, BLOCK_WORDS);
  poke32(native.settingsAddress, ring);
  poke32(DMA_CH1, [blockWordsAddress, DMA_CH0_AL1_TRANS_COUNT_TRIG, 1]);
  // A channel that chains to itself does not chain.
  poke32(DMA_CH1_AL1_CTRL, EN_HIGH_PRIORITY_WORDS | CHAIN_TO_CH1 | TREQ_PERMANENT);
  const intoRing = INCR_WRITE | (RING_BITS << RING_SIZE_SHIFT) | RING_SEL_WRITE;
  poke32(DMA_CH0, [PIO0_RXF0, ring, BLOCK_WORDS, EN_HIGH_PRIORITY_WORDS | intoRing | CHAIN_TO_CH1 | TREQ_PIO0_RX0]);
  poke32(DMA_INTE0, 1);

  poke32(peek32(VTOR) + 4 * (16 + DMA_IRQ_0), native.codeAddress + ON_BLOCK);
  poke32(NVIC_IPR2, peek32(NVIC_IPR2) & 0xffffff);
  poke32(NVIC_ICPR, 1 << DMA_IRQ_0);
  poke32(NVIC_ISER, 1 << DMA_IRQ_0);
  poke32(PIO0_CTRL, 1);
}

function stop(): void {
  poke32(NVIC_ICER, 1 << DMA_IRQ_0);
  poke32(PIO0_CTRL, 0);
  poke32(DMA_INTE0, 0);
  // Disabled first, so that the abort cannot set off the chain.
  poke32(DMA_CH0_AL1_CTRL, 0);
  poke32(DMA_CH1_AL1_CTRL, CHAIN_TO_CH1);
  poke32(DMA_CHAN_ABORT, 3);
}

/** A ring must be aligned to its size, so it needs room for two. */
export const PIO_SAMPLER: Sampler = { bytes: 2 * RING_BYTES, start, stop };
