// The entry point of the bundle for the PIO sampler.
import { PIO_SAMPLER } from './pio-sampler.js';
import { start } from './start.js';

start(BOARD_CONFIG, PIO_SAMPLER);
