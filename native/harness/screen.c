/* Makes every call in a tree of cases, and notes where a digest is not the expected one.
   src/runtime/screen.ts describes the tree and the result, and must agree with this. */
#include "harness.h"

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

enum { MOST_KINDS = 64, MOST_FORKS = 16, MOST_NOMINEES = 64 };

struct node {
  int32_t call, result;
  uint32_t digest, open;
  int32_t kind, child, sibling;
};

struct tree {
  int32_t count, depth, direct;
  struct node nodes[]; /* and then the calls */
};

/* It lies in the shared mapping, so that it outlasts a crash. */
static struct screening {
  int32_t calls, is_finished, count;
  struct path {
    int32_t length, forks, turns[MOST_FORKS];
  } under_way, nominees[MOST_NOMINEES];
} *screening;

static const struct tree *tree;
static char *image;

/* What is known of the case under way. */
static struct position {
  /* The disk that `disk_digest` is of. It lies in `changed_image`, or in the frame of a fork. */
  const char *image;
  uint32_t disk_digest;
  /* The solution's number for each of the oracle's handles, and the oracle's for each of the solution's. */
  int32_t handles[MAX_OPEN_FILES];
  int8_t handle_numbers[MAX_OPEN_FILES], inode_numbers[NUM_INODES];
} now;

static char changed_image[IMAGE_SIZE];

UNCHECKED static void nominate(void) {
  if (screening->count < MOST_NOMINEES) screening->nominees[screening->count++] = screening->under_way;
}

#ifdef SIMPLEFS_SANITIZE
/* A sanitizer calls these with each report, and lets the solution go on. */
void __asan_on_error(void) {
  if (screening) nominate();
}

/* UBSan notes among the solution's statics what it has reported, so each snapshot makes it forget. */
void __ubsan_on_report(void) {
  static int reports;
  if (reports++ < MOST_NOMINEES / 8) __asan_on_error();
}
#endif

/* A new inode or handle may have any number, and is known by the oracle's from here on. */
UNCHECKED static int has_result(const struct node *node, const struct call *call, int result) {
  if (call->entry == ENTRY_create && node->result >= 0) {
    if (result < 0 || result >= NUM_INODES) return 0;
    now.inode_numbers[result] = node->result;
  } else if (call->entry == ENTRY_open && node->result >= 0) {
    if (result < 0 || result >= MAX_OPEN_FILES) return 0;
    now.handle_numbers[result] = node->result;
    now.handles[node->result] = result;
  } else if (call->returns) {
    return result == node->result;
  }
  return 1;
}

UNCHECKED static uint32_t digest_of_answer(const struct node *node, const struct call *call, const char *buffer) {
  if (memcmp(image, now.image, IMAGE_SIZE) != 0) {
    now.image = memcpy(changed_image, image, IMAGE_SIZE);
    now.disk_digest = digest_of_disk(image, now.inode_numbers, tree->direct);
  }
  uint32_t sum = now.disk_digest + (call->fills ? digest_of_bytes(buffer, call->length, 0) : 0);
  for (uint32_t open = node->open; open; open &= open - 1) {
    int handle = now.handles[__builtin_ctz(open)];
    struct filehandle_t entry = file_handle_array[handle];
    int inode = (unsigned)entry.inode_number < NUM_INODES ? now.inode_numbers[entry.inode_number] : NUM_INODES;
    sum += digest_of_handle(now.handle_numbers[handle], inode, entry.offset);
  }
  return sum;
}

UNCHECKED static int is_answered_as_expected(const struct node *node) {
  static char is_nominated[MOST_KINDS][2];
  const char *encoded = (const char *)(tree->nodes + tree->count) + node->call;
  struct call call;
  memcpy(&call, encoded, sizeof call);
  char *buffer = guarded_buffer(&call, encoded + sizeof call);
  screening->under_way.length++;
  int is_right_result = has_result(node, &call, make_call(&call, buffer, now.handles));
  collect_garbage();
  if (is_right_result && digest_of_answer(node, &call, buffer) == node->digest) {
    screening->calls++;
    return 1;
  }
  if (!is_nominated[node->kind][is_right_result]) nominate();
  is_nominated[node->kind][is_right_result] = 1;
  return 0;
}

static void fork_at(int first);

/* Goes on from a node that has been chosen among its siblings. */
UNCHECKED static void go_on_from(int at) {
  while (is_answered_as_expected(tree->nodes + at) && screening->under_way.length < tree->depth) {
    if ((at = tree->nodes[at].child) == -1) return;
    if (tree->nodes[at].sibling == -1) continue;
    fork_at(at);
    return;
  }
}

/* Tries a node and each of its siblings, all from the state that there is now. */
UNCHECKED static void fork_at(int first) {
  char saved_image[IMAGE_SIZE];
  struct filehandle_t saved_handles[MAX_OPEN_FILES];
  now.image = memcpy(saved_image, image, IMAGE_SIZE);
  memcpy(saved_handles, file_handle_array, sizeof saved_handles);
  struct position saved = now;
  struct snapshot snapshot = take_snapshot();
  struct path *path = &screening->under_way;
  int length = path->length, fork = path->forks;

  for (int at = first, turn = 0; at != -1; at = tree->nodes[at].sibling, turn++) {
    path->length = length, path->forks = fork + 1, path->turns[fork] = turn;
    go_on_from(at);
    memcpy(image, saved_image, IMAGE_SIZE);
    memcpy(file_handle_array, saved_handles, sizeof saved_handles);
    now = saved;
    restore_snapshot(snapshot);
  }
}

void screen(const char *request, char *disk, void *solution_function) {
  if (!find_statics(solution_function)) return;
  /* The tree follows a path of any length, and must be aligned. */
  struct shared *shared = child.shared;
  tree = memmove(shared->request, request, shared->request + shared->request_length - request);
  screening = (struct screening *)shared->answers;
  shared->answers_length = sizeof *screening;
  image = disk;
  now.image = memcpy(changed_image, image, IMAGE_SIZE);
  now.disk_digest = digest_of_disk(image, now.inode_numbers, tree->direct);
  if (tree->nodes->sibling == -1) go_on_from(0);
  else fork_at(0);
  screening->is_finished = 1;
}
