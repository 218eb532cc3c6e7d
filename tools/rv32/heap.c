/* The C heap, as a free list for each power of two. One call of picolibc's can cost millions. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Block {
  struct Block *next;
  unsigned order;
} Block;

static Block *unused[32];

void *heapAllocate(size_t size) {
  unsigned order = 4;
  while ((1u << order) < size) order++;
  Block *block = unused[order];
  if (block) unused[order] = block->next;
  else block = sbrk(sizeof(Block) + (1u << order));
  if (block == (void *)-1) return NULL;
  block->order = order;
  return block + 1;
}

void *heapAllocateZeroed(size_t count, size_t size) {
  void *data = heapAllocate(count * size);
  return data ? memset(data, 0, count * size) : NULL;
}

void heapFree(void *data) {
  if (!data) return;
  Block *block = (Block *)data - 1;
  block->next = unused[block->order];
  unused[block->order] = block;
}

void *heapResize(void *data, size_t size) {
  size_t room = data ? 1u << ((Block *)data - 1)->order : 0;
  if (size <= room) return data;
  void *larger = heapAllocate(size);
  if (!larger) return NULL;
  memcpy(larger, data, room);
  heapFree(data);
  return larger;
}
