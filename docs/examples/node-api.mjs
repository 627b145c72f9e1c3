// An instrument inside a Node test. Time moves only when the test moves it.
import assert from 'node:assert/strict';
import { createInstrument } from 'e1459a';

const instrument = createInstrument();
instrument.onOutputs(({ intr }, micros) => console.log(`INTR is ${intr} at ${micros} µs`));
instrument.write('EVEN:PORT0:PEDG:ENAB -1;:EVEN:PORT0:EDGE:ENAB ON');

instrument.setChannel(3, true);
instrument.advance(100);
assert.equal(instrument.query('EVEN:PORT0:PEDG?'), '+8');
