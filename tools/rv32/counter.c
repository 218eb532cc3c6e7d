/* Counts instructions and allocation while scripts run. */
#include "meter.h"

Count count;
volatile bool counting, collecting;

void startCounting(txMachine *the) {
  count.slots -= the->currentHeapCount;
  count.bytes -= the->currentChunksSize;
  counting = true;
  count.instructions -= instructionsRetired();
}

void stopCounting(txMachine *the) {
  count.instructions += instructionsRetired();
  counting = false;
  count.slots += the->currentHeapCount;
  count.bytes += the->currentChunksSize;
}

/* XS's collector, which build.ts renames. */
void fxCollectUncounted(txMachine *the, txFlag flag);

/* What is freed here had been allocated, and would otherwise be missing from the count. */
void fxCollect(txMachine *the, txFlag flag) {
  txSize slots = the->currentHeapCount;
  txSize bytes = the->currentChunksSize;
  uint32_t start = instructionsRetired();
  collecting = true;
  fxCollectUncounted(the, flag);
  collecting = false;
  if (!counting) return;
  count.collecting += instructionsRetired() - start;
  count.slots += slots - the->currentHeapCount;
  count.bytes += bytes - the->currentChunksSize;
}
