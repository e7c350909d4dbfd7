/* The disk calls of an operation that is watched, in the form that src/runtime/trace.ts reads. */
#include "harness.h"

struct disk_log disk_log;

int log_disk_call(const char *function, int number, void *caller) {
  if (!disk_log.watched) return number;
  size_t room = sizeof disk_log.text - disk_log.length;
  size_t length = snprintf(disk_log.text + disk_log.length, room, "%s %d %d %x\n", function, number,
                           (unsigned char)*disk_log.watched, offset_in_solution(caller));
  if (length < room) disk_log.length += length;
  return number;
}
