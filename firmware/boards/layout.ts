// The native code's memory, which follows the code in RAM. native/glue.c is compiled with these constants.

/** Samples from one interrupt to the next: 64 µs, which leaves time to drive INTR within 100 µs. */
export const BLOCK_SAMPLES = 32;
/** The DMA ring rides out 0.8 ms with interrupts off. */
export const RING_SAMPLES = 512;
/** Four DAV, four INTR and SYSRESET, in the order of the core's LINES. */
export const OUTPUT_LINES = 9;
/** Groups of pins that the timer sampler can move into place with one rotation each. */
export const INPUT_RUNS = 24;

export const SETTINGS_AT = 24;
export const LIVE_CORE_AT = 856;
