// The entry point of the bundle for the timer sampler.
import { TIMER_SAMPLER } from './timer-sampler.js';
import { start } from './start.js';

start(BOARD_CONFIG, TIMER_SAMPLER);
