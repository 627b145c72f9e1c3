// What wasm2c's functions need, in place of its runtime. The instance pointer is the memory itself, and accesses
// are plain aligned words: the stock ones go through memcpy and cost four times the cycles.
#include <stdint.h>

typedef uint32_t u32;
typedef int32_t s32;
typedef uint16_t u16;
typedef int16_t s16;

typedef struct w2c_core {
  u32 w2c_memory;
} w2c_core;

// The build hands these an access's offset apart from its address, so that it folds into the instruction.
static inline u32 *wordsAt(void *memory, u32 address) {
  return (u32 *)((char *)memory + address);
}
#define i32_load_default32(memory, address, offset) (wordsAt(memory, address)[(offset) / 4])
#define i32_store_default32(memory, address, offset, value) (i32_load_default32(memory, address, offset) = (value))
#define I32_ROTL(bits, by) ((bits) << ((by) & 31) | (bits) >> (-(by) & 31))
#define DIV_U(dividend, divisor) ((dividend) / (divisor))
#define REM_U(dividend, divisor) ((dividend) % (divisor))
#define UNREACHABLE __builtin_unreachable()
#define FUNC_PROLOGUE
#define FUNC_EPILOGUE
