/* Makes the calls of a sweep as plainly as C can, with no sandbox and nothing checked, and prints how many
   there were. Each argument is a file with a tree of cases, as src/runtime/screen.ts encodes it. */
#include "../../native/simplefs-disk.c"

int simplefs_create(), simplefs_open(), simplefs_close(), simplefs_write(), simplefs_read(), simplefs_seek(),
    simplefs_delete();

static int (*const OPERATIONS[])() = {simplefs_create, simplefs_open, simplefs_close, simplefs_write,
                                      simplefs_read,   simplefs_seek, simplefs_delete};

enum { OPEN = 1, NUMBER = 1, RESULT = 4 };

static struct {
  int count, depth, direct;
  struct node {
    int call, result, digest, open, kind, child, sibling;
  } nodes[1 << 17];
} tree;

static int handles[MAX_OPEN_FILES];
static long calls;

static void make_call(const struct node *node) {
  static char buffer[1 << 16];
  struct {
    int entry, returns, fills, follows, length;
    struct {
      int kind, value, length;
    } arguments[3];
  } call;
  const char *encoded = (char *)(tree.nodes + tree.count) + node->call;
  memcpy(&call, encoded, sizeof call);
  memcpy(buffer, encoded + sizeof call, call.length);
  buffer[call.length] = '\0';
  long values[3];
  for (int at = 0; at < 3; at++) {
    int kind = call.arguments[at].kind, value = call.arguments[at].value;
    values[at] = kind == RESULT ? handles[value] : kind <= NUMBER ? value : (long)(buffer + value);
  }
  int result = OPERATIONS[call.entry](values[0], values[1], values[2]);
  if (call.entry == OPEN && node->result >= 0) handles[node->result] = result;
  calls++;
}

static void fork_at(int first, int depth) {
  char saved_image[IMAGE_SIZE], saved_array[sizeof file_handle_array], saved_handles[sizeof handles];
  memcpy(saved_image, image, IMAGE_SIZE);
  memcpy(saved_array, file_handle_array, sizeof saved_array);
  memcpy(saved_handles, handles, sizeof handles);
  for (int sibling = first; sibling != -1; sibling = tree.nodes[sibling].sibling) {
    int at = sibling, length = depth;
    do make_call(tree.nodes + at);
    while (++length < tree.depth && (at = tree.nodes[at].child) != -1 && tree.nodes[at].sibling == -1);
    if (length < tree.depth && at != -1) fork_at(at, length);
    memcpy(image, saved_image, IMAGE_SIZE);
    memcpy(file_handle_array, saved_array, sizeof saved_array);
    memcpy(handles, saved_handles, sizeof handles);
  }
}

int main(int count, char **paths) {
  simplefs_formatDisk();
  for (int at = 1; at < count; at++) {
    if (read(open(paths[at], O_RDONLY), &tree, sizeof tree) <= 0) return 1;
    fork_at(0, 0);
  }
  printf("%ld\n", calls);
}
