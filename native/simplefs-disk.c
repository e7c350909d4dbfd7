/* The disk layer. The image is a file mapped into memory, so the file is always up to date. */
#include "simplefs-disk.h"

#include <sys/mman.h>

#define IMAGE_SIZE (NUM_BLOCKS * BLOCKSIZE)

#ifdef SIMPLEFS_HARNESS
#include "harness/disk-hooks.h"
#else
#define DONE(number) (number)

static int open_image(void) { return open("simplefs", O_RDWR | O_CREAT, 0666); }

static void warn_student(const char *message) { fprintf(stderr, "warning: %s\n", message); }

static void abort_for_misuse(const char *message) {
  fflush(stdout);
  fprintf(stderr, "error: %s\n", message);
  abort();
}
#endif

int DISK_FD = -1;
struct filehandle_t file_handle_array[MAX_OPEN_FILES];

static char *image;

/* Inodes and data blocks are both numbered slots with a free list. */
struct table {
  const char *noun;
  int count, list_at, first_at, slot_size;
};

static const struct table INODES = {"inode", NUM_INODES, 8, BLOCKSIZE, sizeof(struct inode_t)};
static const struct table BLOCKS = {"data block", NUM_DATA_BLOCKS, 8 + NUM_INODES,
                                    (1 + NUM_INODE_BLOCKS) * BLOCKSIZE, BLOCKSIZE};

static char *disk(void) {
  if (!image) abort_for_misuse("the disk is used before simplefs_formatDisk()");
  return image;
}

static char *locate(const struct table *table, int number, const char *call) {
  if (number < 0 || number >= table->count) {
    char message[128];
    snprintf(message, sizeof message, "%s(%d): %ss are numbered 0 to %d", call, number, table->noun,
             table->count - 1);
    abort_for_misuse(message);
  }
  return disk() + table->first_at + number * table->slot_size;
}

/* Like the lab's own disk layer, this lets a negative number read the bytes before the table. */
static char *locate_for_reading(const struct table *table, int number, const char *call) {
  if (number >= 0 || number < -table->first_at / table->slot_size) return locate(table, number, call);
  char message[128];
  snprintf(message, sizeof message, "%s(%d) reads outside the %ss", call, number, table->noun);
  warn_student(message);
  return disk() + table->first_at + number * table->slot_size;
}

static int allocate(const struct table *table) {
  char *list = disk() + table->list_at;
  char *mark = memchr(list, INODE_FREE, table->count);
  if (!mark) return -1;
  *mark = INODE_IN_USE;
  return mark - list;
}

static char *release(const struct table *table, int number, const char *call) {
  char *slot = locate(table, number, call);
  char *mark = disk() + table->list_at + number;
  if (*mark != INODE_IN_USE) {
    char message[128];
    snprintf(message, sizeof message, "%s(%d): this %s is already free", call, number, table->noun);
    abort_for_misuse(message);
  }
  *mark = INODE_FREE;
  return slot;
}

/* The name stays, as in the lab's own disk layer. */
static void reset_inode(struct inode_t *inode) {
  inode->status = INODE_FREE;
  inode->file_size = 0;
  for (int slot = 0; slot < MAX_FILE_SIZE; slot++) inode->direct_blocks[slot] = -1;
}

static void map_image(void) {
  DISK_FD = open_image();
  if (DISK_FD < 0 || ftruncate(DISK_FD, IMAGE_SIZE) != 0 ||
      (image = mmap(NULL, IMAGE_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, DISK_FD, 0)) == MAP_FAILED) {
    perror("cannot make the disk image \"simplefs\"");
    exit(1);
  }
}

void simplefs_formatDisk() {
  if (!image) map_image();
  memset(image, 0, IMAGE_SIZE);
  memcpy(image, "simplefs", MAX_NAME_STRLEN);
  memset(image + INODES.list_at, INODE_FREE, NUM_INODES + NUM_DATA_BLOCKS);
  for (int number = 0; number < NUM_INODES; number++) {
    reset_inode((struct inode_t *)locate(&INODES, number, __func__));
  }
  for (int index = 0; index < MAX_OPEN_FILES; index++) {
    file_handle_array[index] = (struct filehandle_t){.offset = 0, .inode_number = -1};
  }
}

/* These two are not in the header: the handout does not offer them, but the lab's kit links them. */
void simplefs_readSuperBlock(struct superblock_t *superblock) {
  memcpy(superblock, disk(), sizeof *superblock);
}

void simplefs_writeSuperBlock(struct superblock_t *superblock) {
  memcpy(disk(), superblock, sizeof *superblock);
}

int simplefs_allocInode() { return DONE(allocate(&INODES)); }

void simplefs_freeInode(int inodenum) {
  reset_inode((struct inode_t *)release(&INODES, inodenum, __func__));
  (void)DONE(inodenum);
}

void simplefs_readInode(int inodenum, struct inode_t *inodeptr) {
  memcpy(inodeptr, locate_for_reading(&INODES, inodenum, __func__), sizeof *inodeptr);
  (void)DONE(inodenum);
}

void simplefs_writeInode(int inodenum, struct inode_t *inodeptr) {
  memcpy(locate(&INODES, inodenum, __func__), inodeptr, sizeof *inodeptr);
  (void)DONE(inodenum);
}

int simplefs_allocDataBlock() { return DONE(allocate(&BLOCKS)); }

void simplefs_freeDataBlock(int blocknum) {
  release(&BLOCKS, blocknum, __func__);
  (void)DONE(blocknum);
}

void simplefs_readDataBlock(int blocknum, char *buf) {
  memcpy(buf, locate_for_reading(&BLOCKS, blocknum, __func__), BLOCKSIZE);
  (void)DONE(blocknum);
}

void simplefs_writeDataBlock(int blocknum, char *buf) {
  memcpy(locate(&BLOCKS, blocknum, __func__), buf, BLOCKSIZE);
  (void)DONE(blocknum);
}

static void print_banner(int opening, const char *title, int closing) {
  while (opening--) putchar('<');
  fputs(title, stdout);
  while (closing--) putchar('>');
  putchar('\n');
}

static void print_free_list(const char *title, const struct table *table) {
  printf("%s FREELIST:\t", title);
  for (int number = 0; number < table->count; number++) printf("%c\t", disk()[table->list_at + number]);
  putchar('\n');
}

static void print_inode(int number, const struct inode_t *inode) {
  /* As in the lab's own dump, a name with no terminator runs on into the fields after it. */
  const char *name = (const char *)inode + sizeof inode->status;
  printf("INODE %d\nSTATUS:\t%c\tNAME\t%.*s\tSIZE\t%d\tDATABLOCK\t", number, inode->status,
         (int)(sizeof *inode - sizeof inode->status), name, inode->file_size);
  for (int slot = 0; slot < MAX_FILE_SIZE; slot++) printf("%d\t", inode->direct_blocks[slot]);
  putchar('\n');
  for (int slot = 0; slot < MAX_FILE_SIZE; slot++) {
    int block = inode->direct_blocks[slot];
    if (block >= 0 && block < NUM_DATA_BLOCKS) {
      printf("DATA BLOCK %d: %.64s\n", slot, locate(&BLOCKS, block, __func__));
    } else if (block != -1) {
      printf("DATA BLOCK %d: (there is no data block %d)\n", slot, block);
    }
  }
  putchar('\n');
}

void simplefs_dump() {
  print_banner(33, "DISK STATE", 62);
  printf("DISK NAME: %.8s\n", disk());
  print_free_list("INODE", &INODES);
  print_free_list("DATA BLOCK", &BLOCKS);
  for (int number = 0; number < NUM_INODES; number++) {
    const struct inode_t *inode = (struct inode_t *)locate(&INODES, number, __func__);
    if (inode->status == INODE_IN_USE) print_inode(number, inode);
  }
  print_banner(52, "", 57);
}
