// Feeds the translated core from a sampler and drives the output pins. All behaviour is in the core.
// The build puts the constants of assembly/interface.ts and of ../layout.ts, and the core itself, before this file.
// Every function marked ENTRY is entered from outside, and must not assume where the code was loaded.

#define ENTRY __attribute__((used, section(".text.entry")))
#define REGISTER(address) (*(volatile u32 *)(address))
#define DMA_INTS0 REGISTER(0x5000040c)
#define GPIO15_FUNCSEL (REGISTER(0x4001407c) & 31)
#define FUNCSEL_USB_MUXING 8

typedef struct {
  u32 pins[3];
  u32 negatedNumber;
} Frame;

typedef struct {
  u32 setAddress, setValue, clearAddress, clearValue;
} Output;

typedef struct {
  u32 address, mask, rotation, word;
} Input;

// The host fills this in; tools/flash/settings.ts writes it in the same order.
typedef struct {
  u32 ring;
  u32 samplesPerTickNumerator, samplesPerTickDenominator;
  u32 longestInterval;
  u32 gp15Channel;
  u32 inverted[3];
  Output outputs[OUTPUT_LINES];
  Input inputs[INPUT_RUNS + 1];
} Settings;

typedef struct {
  u32 started, samplesTaken, lines, lastTick, tickFraction, samplesToDistrust;
  Settings settings;
  u32 spare[STATE_BYTES / 4];
  w2c_core live;
} Memory;

// The linker script puts this just after the code.
extern Memory memory __attribute__((visibility("hidden")));
_Static_assert(__builtin_offsetof(Memory, settings) == SETTINGS_AT, "layout.ts is out of step");
_Static_assert(__builtin_offsetof(Memory, live) == LIVE_CORE_AT, "layout.ts is out of step");

static void driveOutputs(Memory *m) {
  u32 lines = w2c_core_lines(&m->live);
  u32 changed = lines ^ m->lines;
  m->lines = lines;
  for (Output *output = m->settings.outputs; changed; output++, changed >>= 1, lines >>= 1) {
    if (!(changed & 1) || !output->setAddress) continue;
    if (lines & 1) REGISTER(output->setAddress) = output->setValue;
    else REGISTER(output->clearAddress) = output->clearValue;
  }
}

static void setPins(Memory *m, const volatile u32 *pins) {
  for (u32 word = 0; word < 3; word++) w2c_core_write(&m->live, PINS, word, pins[word]);
  if (!m->started) w2c_core_write(&m->live, POWER_ON, 0, 0);
  m->started = 1;
}

// On early RP2040s, the USB stack forces GP15 high for a millisecond after each bus reset (erratum RP2040-E5).
static inline u32 usbHasGp15(Memory *m) {
  return m->settings.gp15Channel && GPIO15_FUNCSEL == FUNCSEL_USB_MUXING;
}

// Keeps that channel at its debounced level, so that no edge is invented.
static __attribute__((noinline)) void holdGp15Channel(Memory *m, volatile u32 *pins) {
  *pins ^= (*pins ^ w2c_core_read(&m->live, LEVELS, 0)) & m->settings.gp15Channel;
}

static inline volatile Frame *frameAt(Memory *m, u32 sample) {
  return (Frame *)m->settings.ring + sample % RING_SAMPLES;
}

// How many samples past `sample` the one in its place in the ring is. PIO numbers the samples, from 1, because
// DMA's write address cannot be trusted on a ring (erratum RP2040-E12).
static inline s32 lead(Memory *m, u32 sample) {
  return ~frameAt(m, sample)->negatedNumber - sample;
}

static __attribute__((noinline)) void mendFrames(Memory *m, u32 count) {
  // The pin may be given back at any time before the next look.
  if (usbHasGp15(m)) m->samplesToDistrust = 3 * BLOCK_SAMPLES;
  for (u32 at = 0; at < count && m->samplesToDistrust; at++, m->samplesToDistrust--) {
    holdGp15Channel(m, frameAt(m, m->samplesTaken + at)->pins);
  }
}

static inline void runFrames(Memory *m, u32 count) {
  if (m->settings.gp15Channel) mendFrames(m, count);
  w2c_core_run(&m->live, (u32)frameAt(m, m->samplesTaken) - (u32)&m->live, count);
  m->samplesTaken += count;
}

// Gives up the samples that DMA is about to overwrite, or has.
static __attribute__((noinline)) void skipToNewestBlock(Memory *m) {
  s32 missed = 0;
  for (u32 last = BLOCK_SAMPLES - 1; last < RING_SAMPLES; last += BLOCK_SAMPLES) {
    s32 ahead = -frameAt(m, last)->negatedNumber - m->samplesTaken;
    if (ahead > missed) missed = ahead;
  }
  w2c_core_write(&m->live, GAP, 0, missed);
  m->samplesTaken += missed;
}

static __attribute__((noinline)) void takeFirstSample(Memory *m) {
  if (lead(m, 0) < 0) return;
  setPins(m, frameAt(m, 0)->pins);
  m->samplesTaken = 1;
}

static void takeBlocks(Memory *m) {
  if (!m->started) takeFirstSample(m);
  for (;;) {
    u32 last = m->samplesTaken | (BLOCK_SAMPLES - 1);
    if (lead(m, last) < 0) return;
    if (lead(m, m->samplesTaken + RING_SAMPLES - 2 * BLOCK_SAMPLES) >= 0) skipToNewestBlock(m);
    else runFrames(m, last + 1 - m->samplesTaken);
    driveOutputs(m);
  }
}

ENTRY void onBlock(void) {
  DMA_INTS0 = 1;
  takeBlocks(&memory);
}

// Divides by subtraction, as ARMv6-M has no instruction for it.
static u32 ticksToSamples(Memory *m, u32 ticks) {
  u32 samples = 0;
  while (ticks) {
    u32 part = ticks < 0x10000 ? ticks : 0x10000;
    ticks -= part;
    m->tickFraction += part * m->settings.samplesPerTickNumerator;
    for (u32 step = 1024; step; step >>= 2) {
      u32 cost = step * m->settings.samplesPerTickDenominator;
      for (; m->tickFraction >= cost; m->tickFraction -= cost) samples += step;
    }
  }
  return samples;
}

// Espruino's timer runs slow and uneven, so time comes from its timestamp and not from the number of calls.
ENTRY void onTimer(uint64_t timestamp) {
  Memory *m = &memory;
  u32 pins[3];
  for (u32 word = 0; word < 3; word++) pins[word] = m->settings.inverted[word];
  for (Input *input = m->settings.inputs; input->address; input++) {
    u32 bits = REGISTER(input->address) & input->mask;
    pins[input->word] ^= bits >> input->rotation | bits << (-input->rotation & 31);
  }
  if (usbHasGp15(m)) holdGp15Channel(m, pins);
  s32 ticks = m->started ? (u32)timestamp - m->lastTick : 0;
  m->lastTick = timestamp;
  setPins(m, pins);
  u32 samples = ticksToSamples(m, ticks < 0 ? 0 : ticks);
  w2c_core_write(&m->live, samples > m->settings.longestInterval ? GAP : HOLD, 0, samples);
  driveOutputs(m);
}

// Turns interrupts off, and brings the core up to this instant.
static u32 enter(Memory *m) {
  u32 wasMasked;
  __asm volatile("mrs %0, primask\n cpsid i" : "=r"(wasMasked)::"memory");
  if (!m->settings.ring) return wasMasked;
  takeBlocks(m);
  u32 count = 0;
  u32 room = BLOCK_SAMPLES - m->samplesTaken % BLOCK_SAMPLES;
  while (m->started && count < room && lead(m, m->samplesTaken + count) == 0) count++;
  runFrames(m, count);
  return wasMasked;
}

static void leave(Memory *m, u32 wasMasked) {
  driveOutputs(m);
  __asm volatile("msr primask, %0" ::"r"(wasMasked) : "memory");
}

ENTRY u32 readLive(u32 field, u32 index) {
  u32 wasMasked = enter(&memory);
  u32 value = w2c_core_read(&memory.live, field, index);
  leave(&memory, wasMasked);
  return value;
}

ENTRY void writeLive(u32 field, u32 index, u32 value) {
  u32 wasMasked = enter(&memory);
  w2c_core_write(&memory.live, field, index, value);
  leave(&memory, wasMasked);
}

ENTRY u32 readSpare(u32 field, u32 index) {
  return w2c_core_read((w2c_core *)memory.spare, field, index);
}

ENTRY void writeSpare(u32 field, u32 index, u32 value) {
  w2c_core_write((w2c_core *)memory.spare, field, index, value);
}
