/* The reference solution in C, for the lab's C testcases. It answers as src/core/simplefs-ops.ts. */
#include "simplefs-ops.h"

#define NONE -1

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

/* A free inode keeps its old name, so ask its status. */
static int find_file(const char *filename, struct inode_t *inode) {
  if (strlen(filename) > MAX_NAME_STRLEN) return NONE;
  for (int number = 0; number < NUM_INODES; number++) {
    simplefs_readInode(number, inode);
    if (inode->status == INODE_IN_USE && strncmp(inode->name, filename, MAX_NAME_STRLEN) == 0) {
      return number;
    }
  }
  return NONE;
}

/* The open handle with this index and its file's inode, or NULL. */
static struct filehandle_t *find_handle(int index, struct inode_t *inode) {
  if (index < 0 || index >= MAX_OPEN_FILES) return NULL;
  struct filehandle_t *handle = &file_handle_array[index];
  if (handle->inode_number == NONE) return NULL;
  simplefs_readInode(handle->inode_number, inode);
  return handle;
}

static int blocks_for(int size) { return (size + BLOCKSIZE - 1) / BLOCKSIZE; }

/* Gives the inode the larger size and zeroed blocks to hold it, or leaves the disk as it was. */
static int grow(struct inode_t *inode, int size) {
  int held = blocks_for(inode->file_size);
  for (int slot = held; slot < blocks_for(size); slot++) {
    inode->direct_blocks[slot] = simplefs_allocDataBlock();
    if (inode->direct_blocks[slot] != NONE) continue;
    while (--slot >= held) simplefs_freeDataBlock(inode->direct_blocks[slot]);
    return 0;
  }
  char zeros[BLOCKSIZE] = {0};
  for (int slot = held; slot < blocks_for(size); slot++) {
    simplefs_writeDataBlock(inode->direct_blocks[slot], zeros);
  }
  inode->file_size = size;
  return 1;
}

/* How many of the `left` bytes from `position` on lie in the same block. */
static int piece_length(int position, int left) {
  int room = BLOCKSIZE - position % BLOCKSIZE;
  return left < room ? left : room;
}

int simplefs_create(char *filename) {
  struct inode_t inode;
  size_t length = strlen(filename);
  if (length < 1 || length > MAX_NAME_STRLEN || find_file(filename, &inode) != NONE) return -1;

  int number = simplefs_allocInode();
  if (number == NONE) return -1;

  inode = (struct inode_t){.status = INODE_IN_USE, .direct_blocks = {NONE, NONE, NONE, NONE}};
  memcpy(inode.name, filename, length);
  simplefs_writeInode(number, &inode);
  return number;
}

void simplefs_delete(char *filename) {
  struct inode_t inode;
  int number = find_file(filename, &inode);
  if (number == NONE) return;

  for (int slot = 0; slot < blocks_for(inode.file_size); slot++) {
    simplefs_freeDataBlock(inode.direct_blocks[slot]);
  }
  simplefs_freeInode(number);
  for (int index = 0; index < MAX_OPEN_FILES; index++) {
    if (file_handle_array[index].inode_number == number) simplefs_close(index);
  }
}

int simplefs_open(char *filename) {
  struct inode_t inode;
  int number = find_file(filename, &inode);
  if (number == NONE) return -1;

  for (int index = 0; index < MAX_OPEN_FILES; index++) {
    if (file_handle_array[index].inode_number != NONE) continue;
    file_handle_array[index] = (struct filehandle_t){.offset = 0, .inode_number = number};
    return index;
  }
  return -1;
}

void simplefs_close(int file_handle) {
  struct inode_t inode;
  struct filehandle_t *handle = find_handle(file_handle, &inode);
  if (handle) *handle = (struct filehandle_t){.offset = 0, .inode_number = NONE};
}

int simplefs_read(int file_handle, char *buf, int nbytes) {
  struct inode_t inode;
  struct filehandle_t *handle = find_handle(file_handle, &inode);
  if (!handle || nbytes < 0 || nbytes > inode.file_size - handle->offset) return -1;

  for (int done = 0, length; done < nbytes; done += length) {
    char block[BLOCKSIZE];
    int position = handle->offset + done;
    length = piece_length(position, nbytes - done);
    simplefs_readDataBlock(inode.direct_blocks[position / BLOCKSIZE], block);
    memcpy(buf + done, block + position % BLOCKSIZE, length);
  }
  return 0;
}

int simplefs_write(int file_handle, char *buf, int nbytes) {
  struct inode_t inode;
  struct filehandle_t *handle = find_handle(file_handle, &inode);
  if (!handle || nbytes < 0 || nbytes > MAX_FILE_SIZE * BLOCKSIZE - handle->offset) return -1;

  int end = handle->offset + nbytes;
  if (end > inode.file_size && !grow(&inode, end)) return -1;

  for (int done = 0, length; done < nbytes; done += length) {
    char block[BLOCKSIZE];
    int position = handle->offset + done;
    length = piece_length(position, nbytes - done);
    simplefs_readDataBlock(inode.direct_blocks[position / BLOCKSIZE], block);
    memcpy(block + position % BLOCKSIZE, buf + done, length);
    simplefs_writeDataBlock(inode.direct_blocks[position / BLOCKSIZE], block);
  }
  simplefs_writeInode(handle->inode_number, &inode);
  return 0;
}

int simplefs_seek(int file_handle, int nseek) {
  struct inode_t inode;
  struct filehandle_t *handle = find_handle(file_handle, &inode);
  if (!handle || nseek < -handle->offset || nseek > inode.file_size - handle->offset) return -1;

  handle->offset += nseek;
  return 0;
}
