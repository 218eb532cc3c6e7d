/* XS's platform: a bare RV32 core with picolibc, and XS's own defaults for the rest. */
#include <ctype.h>
#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define mxMachinePlatform void *waiterCondition, *waiterData, *waiterLink;
#define mxUseDefaultAbort 1
#define mxUseDefaultBuildKeys 1
#define mxUseDefaultChunkAllocation 1
#define mxUseDefaultFindModule 1
#define mxUseDefaultLoadModule 1
#define mxUseDefaultMachinePlatform 1
#define mxUseDefaultParseScript 1
#define mxUseDefaultQueuePromiseJobs 1
#define mxUseDefaultSharedChunks 1
#define mxUseDefaultSlotAllocation 1
#define C_PATH_MAX 256

/* In heap.c. */
void *heapAllocate(size_t size);
void *heapAllocateZeroed(size_t count, size_t size);
void *heapResize(void *data, size_t size);
void heapFree(void *data);
#define c_malloc heapAllocate
#define c_malloc_uint32 heapAllocate
#define c_calloc heapAllocateZeroed
#define c_realloc heapResize
#define c_free heapFree
#define c_free_uint32 heapFree
