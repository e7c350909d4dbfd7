/* What a solution is linked with: the original disk layer, and the heap that the grader gives it.
 */
#include "simplefs-disk.c"

/* A solution is compiled to call this in place of malloc. The block is zeroed and has room to
   spare, so a small slip does the same thing here as when it is graded. */
void *simplefs_grader_malloc(size_t size) {
  return size > (size_t)-1 / 2 ? NULL : calloc(1, size + 256);
}
