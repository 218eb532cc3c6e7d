/*
 * XS on a bare RV32 core, at the orders of core.ts. A message is its length and then values, each
 * a tag, a number and, for text and bytes, that many bytes, padded to a word.
 */
#include <fcntl.h>
#include <unistd.h>
#include "meter.h"
#include "xsScript.h"

enum { UNDEFINED, INTEGER, TEXT, BYTES, OBJECT, FAILURE };
enum { PRELOAD, BOOT, CALL, FORGET, COLLECT, SAMPLE };

typedef struct {
  int32_t tag, number;
  char data[];
} Value;

#define MESSAGE_WORDS (1 << 21)
#define OBJECTS 256
/* The sizes of the tables of keys, as the SDK's manifest_base.json gives them. */
#define NAMES 53
#define SYMBOLS 3

static int input, output;
static int32_t message[MESSAGE_WORDS];
static int32_t *cursor, *messageEnd;
/* The objects that the other side knows, by their index. */
static txSlot objects[OBJECTS];
static txMachine *preloaded;

static Value *next(void) {
  Value *value = (Value *)cursor;
  bool hasData = value->tag == TEXT || value->tag == BYTES || value->tag == FAILURE;
  cursor += 2 + (hasData ? value->number / 4 + 1 : 0);
  return value;
}

static void put(int tag, int32_t number, const void *data) {
  Value *value = (Value *)cursor;
  value->tag = tag;
  value->number = number;
  if (data) memcpy(value->data, data, number);
  next();
}

static void putText(int tag, const char *text) { put(tag, strlen(text), text); }

static void readFully(void *into, size_t size) {
  for (ssize_t got; size > 0; into = (char *)into + got, size -= got)
    if ((got = read(input, into, size)) <= 0) exit(0);
}

static void receive(void) {
  readFully(message, 4);
  readFully(cursor = message + 1, message[0]);
  messageEnd = cursor + message[0] / 4;
}

/* Each message begins with what was counted since the one before. */
static void begin(void) {
  cursor = message + 1;
  put(BYTES, sizeof count, &count);
  put(TEXT, samplesLength, samples);
  count = (Count){0};
  samplesLength = 0;
}

static void send(void) {
  message[0] = 4 * (cursor - message - 1);
  write(output, message, message[0] + 4);
}

/* The bytes of a buffer or a view of one; NULL for anything else. */
static txByte *bytesOf(txSlot *slot, txInteger *size) {
  txSlot *inner = slot->kind == XS_REFERENCE_KIND ? slot->value.reference->next : NULL;
  if (inner && inner->kind == XS_TYPED_ARRAY_KIND) inner = inner->next;
  if (inner && inner->kind == XS_DATA_VIEW_KIND) {
    txInteger offset = inner->value.dataView.offset;
    txByte *bytes = bytesOf(inner->next, size);
    *size = inner->value.dataView.size < 0 ? *size - offset : inner->value.dataView.size;
    return bytes + offset;
  }
  if (!inner || inner->kind != XS_ARRAY_BUFFER_KIND) return NULL;
  *size = inner->next->value.bufferInfo.length;
  return inner->value.arrayBuffer.address;
}

static int keep(txMachine *the, txSlot *object) {
  int vacant = -1;
  for (int i = 0; i < OBJECTS; i++) {
    if (objects[i].kind == XS_REFERENCE_KIND && objects[i].value.reference == object) return i;
    if (objects[i].kind == XS_UNDEFINED_KIND && vacant < 0) vacant = i;
  }
  if (vacant < 0) fxAbort(the, XS_NOT_ENOUGH_MEMORY_EXIT);
  objects[vacant].kind = XS_REFERENCE_KIND;
  objects[vacant].value.reference = object;
  fxRemember(the, objects + vacant);
  return vacant;
}

static void putSlot(txMachine *the, txSlot *slot) {
  txInteger size;
  txByte *bytes = bytesOf(slot, &size);
  if (bytes) put(BYTES, size, bytes);
  else if (slot->kind == XS_UNDEFINED_KIND) put(UNDEFINED, 0, NULL);
  else if (slot->kind == XS_REFERENCE_KIND) put(OBJECT, keep(the, slot->value.reference), NULL);
  else if (mxIsStringPrimitive(slot)) putText(TEXT, slot->value.string);
  else put(INTEGER, fxToInteger(the, slot), NULL);
}

static void push(txMachine *the, Value *value) {
  if (value->tag == INTEGER) mxPushInteger(value->number);
  else if (value->tag == TEXT) mxPushStringC(value->data);
  else if (value->tag == OBJECT) mxPushSlot(objects + value->number);
  else mxPushUndefined();
  if (value->tag == BYTES) fxArrayBuffer(the, the->stack, value->data, value->number, -1);
}

/* Has the other side carry out a native function. It answers with the result, then the buffers. */
static void callOut(txMachine *the) {
  stopCounting(the);
  begin();
  putText(TEXT, fxGetKeyName(the, mxFunctionInstanceCode(mxFunction->value.reference)->ID));
  putSlot(the, mxThis);
  for (int i = 0; i < mxArgc; i++) putSlot(the, mxArgv(i));
  send();
  receive();
  Value *result = next();
  for (int i = 0; i < mxArgc && cursor < messageEnd; i++) {
    txInteger size;
    txByte *bytes = bytesOf(mxArgv(i), &size);
    if (bytes) memcpy(bytes, next()->data, size);
  }
  startCounting(the);
  if (result->tag == FAILURE) mxUnknownError("%s", result->data);
  push(the, result);
  mxPullSlot(mxResult);
}

/* The script's global `native(name)`. The name must be a literal, which never moves. */
static void makeNative(txMachine *the) {
  fxNewHostFunction(the, callOut, 0, fxNewNameX(the, mxArgv(0)->value.string), XS_NO_ID);
  mxPullSlot(mxResult);
}

/* Runs the script and seals its machine, as the SDK's linker does with what goes into flash. */
static void preload(Value *script) {
  txCreation creation = {
      .initialChunkSize = 1 << 22, .initialHeapCount = 1 << 18, .stackCount = 4096,
      .initialKeyCount = 16000,    .nameModulo = NAMES,         .symbolModulo = SYMBOLS,
      .parserBufferSize = 1 << 16, .parserTableModulo = 1993,
  };
  txMachine *the = preloaded = fxCreateMachine(&creation, "preloaded", NULL, XS_NO_ID);
  txStringCStream stream = {script->data, 0, script->number};
  fxBeginHost(the);
  mxTry(the) {
    txSlot *last = fxLastProperty(the, mxGlobal.value.reference);
    fxNextHostFunctionProperty(the, last, makeNative, 1, fxID(the, "native"), XS_NO_FLAG);
    txSlot *realm = mxModuleInstanceInternal(mxProgram.value.reference)->value.module.realm;
    txScript *code = fxParseScript(the, &stream, fxStringCGetter, mxProgramFlag);
    txSlot *closures = mxRealmClosures(realm)->value.reference;
    fxRunScript(the, code, &mxGlobal, NULL, closures, NULL, mxProgram.value.reference);
  }
  mxCatch(the) {
    fprintf(stderr, "Preloading failed: %s\n", fxToString(the, &mxException));
    exit(1);
  }
  fxEndHost(the);
  fxShareMachine(the);
  /* With no forwarding address, a chunk stays where it is when a clone compacts its own. */
  for (txBlock *block = the->firstBlock; block; block = block->nextBlock) {
    for (txByte *at = (txByte *)(block + 1); at < block->current;) {
      txChunk *chunk = (txChunk *)at;
      at = chunk->temporary;
      chunk->temporary = NULL;
    }
  }
}

/* A new machine with a heap that cannot grow. Its global object becomes object 0. */
static txMachine *boot(txMachine *the) {
  sample(NULL);
  if (the) fxDeleteMachine(the);
  memset(objects, 0, sizeof objects);
  txCreation creation = {
      .initialKeyCount = 32,   .incrementalKeyCount = 32, .nameModulo = NAMES,
      .symbolModulo = SYMBOLS, .parserBufferSize = 1024,  .parserTableModulo = 17,
  };
  creation.initialHeapCount = next()->number;
  creation.initialChunkSize = next()->number;
  creation.stackCount = next()->number;
  the = fxCloneMachine(&creation, preloaded, "running", NULL);
  keep(the, mxGlobal.value.reference);
  return the;
}

/* The message holds `this`, a function or the name of a method, and the arguments. */
static void callIn(txMachine *the) {
  fxBeginHost(the);
  startCounting(the);
  mxTry(the) {
    int argc = 0;
    push(the, next());
    Value *function = next();
    if (function->tag == TEXT) {
      mxDub();
      mxGetID(fxID(the, function->data));
    } else push(the, function);
    mxCall();
    for (; cursor < messageEnd; argc++) push(the, next());
    mxRunCount(argc);
    stopCounting(the);
    begin();
    put(UNDEFINED, 0, NULL);
    putSlot(the, the->stack);
  }
  mxCatch(the) {
    stopCounting(the);
    const char *why = fxToString(the, &mxException);
    begin();
    putText(FAILURE, why);
  }
  fxEndHost(the);
}

/* Answers with the live slots, the live bytes, and how many of those are in buffers. */
static void collect(txMachine *the, bool compact) {
  startCounting(the);
  fxCollect(the, compact ? XS_COMPACT_FLAG : XS_NO_FLAG);
  stopCounting(the);
  txInteger buffers = 0;
  for (txSlot *slot = the->firstHeap + 1; slot < the->firstHeap->value.reference; slot++)
    if (slot->kind == XS_BUFFER_INFO_KIND) buffers += slot->value.bufferInfo.length;
  begin();
  put(UNDEFINED, 0, NULL);
  put(INTEGER, the->currentHeapCount, NULL);
  put(INTEGER, the->currentChunksSize, NULL);
  put(INTEGER, buffers, NULL);
}

static void forget(txMachine *the, txSlot *object) {
  fxForget(the, object);
  object->kind = XS_UNDEFINED_KIND;
}

/* CALL and COLLECT are answered, by a message that names no native function. */
int main(void) {
  txMachine *the = NULL;
  input = open("/dev/fd/3", O_RDONLY);
  output = open("/dev/fd/4", O_WRONLY | O_TRUNC);
  for (;;) {
    receive();
    int order = next()->number;
    if (order == PRELOAD) preload(next());
    if (order == BOOT) the = boot(the);
    if (order == FORGET) forget(the, objects + next()->number);
    if (order == SAMPLE) sample(next()->number ? the : NULL);
    if (order == CALL) callIn(the);
    if (order == COLLECT) collect(the, next()->number);
    if (order == CALL || order == COLLECT) send();
  }
}
