/* The profiler: the core's timer interrupts the interpreter, and notes which functions run. */
#include "meter.h"

/* QEMU's `virt` board. With -icount, a tick is 100 instructions. */
#define TIME (*(volatile uint64_t *)0x200bff8)
#define TIME_COMPARE (*(volatile uint64_t *)0x2004000)
#define TICKS_A_SAMPLE 23
#define ROOM (1 << 22)

char samples[ROOM];
size_t samplesLength;
static txMachine *sampled;

static void append(const char *text) {
  while (*text && samplesLength < ROOM) samples[samplesLength++] = *text++;
}

static txSlot *ownProperty(txSlot *object, txID id) {
  txSlot *property = object->next;
  while (property && (property->ID != id || property->flag & XS_INTERNAL_FLAG))
    property = property->next;
  return property;
}

static const char *nameOf(txMachine *the, txSlot *object) {
  txSlot *name = ownProperty(object, mxID(_name));
  return name && mxIsStringPrimitive(name) ? name->value.string : "";
}

/* The name of a method's class, or of the object that holds it, such as an effect. */
static const char *ownerOf(txMachine *the, txSlot *function) {
  txSlot *owner = mxFunctionInstanceHome(function)->value.home.object;
  if (!owner) return "";
  txSlot *constructor = ownProperty(owner, mxID(_constructor));
  if (constructor && constructor->kind == XS_REFERENCE_KIND) owner = constructor->value.reference;
  return nameOf(the, owner);
}

static void appendFunction(txMachine *the, txSlot *function) {
  txSlot *code = mxFunctionInstanceCode(function);
  const char *owner = ownerOf(the, function);
  const char *name = nameOf(the, function);
  if (*owner) {
    append(owner);
    append(".");
  }
  append(*name ? name : "(anonymous)");
  append(code->kind == XS_CALLBACK_KIND ? " (native);" : ";");
}

/* A frame may be half made, so each is checked. The collector turns pointers round: keep out. */
static void appendStack(txMachine *the) {
  if (collecting) return append("(collector);");
  txSlot *below = the->stackBottom;
  for (txSlot *frame = the->frame; frame > below && frame < the->stackTop; frame = frame->next) {
    txSlot *function = frame + 3;
    if (frame->kind != XS_FRAME_KIND) break;
    /* XS also makes frames for itself, which have no function. */
    bool called = function->kind == XS_REFERENCE_KIND && mxIsFunction(function->value.reference);
    if (called) appendFunction(the, function->value.reference);
    below = frame;
  }
}

__attribute__((interrupt("machine"), aligned(4))) static void onTimer(void) {
  uint32_t cause;
  __asm__ volatile("csrr %0, mcause" : "=r"(cause));
  if (cause != 0x80000007) abort();
  if (counting) {
    uint32_t start = instructionsRetired();
    appendStack(sampled);
    append("\n");
    count.instructions -= instructionsRetired() - start;
  }
  TIME_COMPARE = TIME + TICKS_A_SAMPLE;
}

/* Samples this machine from now on; NULL stops. */
void sample(txMachine *the) {
  __asm__ volatile("csrci mstatus, 8");
  sampled = the;
  if (!the) return;
  TIME_COMPARE = TIME + TICKS_A_SAMPLE;
  __asm__ volatile("csrw mtvec, %0; csrs mie, %1; csrsi mstatus, 8" ::"r"(onTimer), "r"(1 << 7));
}
