#include "xsAll.h"

/* What scripts have cost since the last message. The order is that of `Count` in core.ts. */
typedef struct {
  uint32_t instructions, collecting, slots, bytes;
} Count;

/* counter.c */
extern Count count;
extern volatile bool counting, collecting;
void startCounting(txMachine *the);
void stopCounting(txMachine *the);

/* sampler.c: a line for each sample, with the functions from the innermost outwards. */
extern char samples[];
extern size_t samplesLength;
void sample(txMachine *the);

/* Exact, since QEMU runs with -icount. It wraps, and only differences are used. */
static inline uint32_t instructionsRetired(void) {
  uint32_t retired;
  __asm__ volatile("csrr %0, minstret" : "=r"(retired));
  return retired;
}
