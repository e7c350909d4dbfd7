/* Reads the files off a disk, and makes the digests that src/runtime/digest.ts describes. Nothing here
   knows what an operation should do. */
#include "harness.h"

#define STEP 0x9e3779b1u

enum { NUMBERS_PER_BLOCK = BLOCKSIZE / sizeof(int32_t), FIRST_DATA_BLOCK = 1 + NUM_INODE_BLOCKS };

UNCHECKED static inline uint32_t stir(uint32_t word) {
  word = (word ^ word >> 16) * 0x7feb352du;
  return word ^ word >> 15;
}

/* Of bytes that stand `from` bytes into a longer run. */
UNCHECKED uint32_t digest_of_bytes(const char *bytes, size_t length, size_t from) {
  typedef uint32_t words __attribute__((vector_size(16), aligned(1), may_alias));
  uint32_t key = from / 4 * STEP;
  words sums = {0}, keys = (words){STEP, 2 * STEP, 3 * STEP, 4 * STEP} + key;
  size_t at = 0;
  for (; at + sizeof sums <= length; at += sizeof sums, keys += 4 * STEP) {
    words four = *(const words *)(bytes + at) + keys;
    four = (four ^ four >> 16) * 0x7feb352du;
    sums += four ^ four >> 15;
  }
  uint32_t sum = sums[0] + sums[1] + sums[2] + sums[3];
  for (key = keys[0]; at < length; key += STEP) {
    uint32_t word = 0;
    for (int shift = 0; shift < 32 && at < length; shift += 8) word |= (uint32_t)(uint8_t)bytes[at++] << shift;
    sum += stir(word + key);
  }
  return sum;
}

uint32_t digest_of_handle(int handle, int inode, int offset) {
  return stir(stir(handle * 2 * NUM_INODES + inode + STEP) + offset);
}

/* A disk as it is read. Each block that is met is struck off the copy of the free list. */
struct reading {
  const char *image;
  struct superblock_t unmet;
  uint32_t oddities;
};

UNCHECKED static const char *meet_block(struct reading *disk, int32_t block) {
  if (block < 0 || block >= NUM_DATA_BLOCKS || disk->unmet.datablock_freelist[block] != DATA_BLOCK_USED) {
    disk->oddities++;
    return disk->image;
  }
  disk->unmet.datablock_freelist[block] = DATA_BLOCK_FREE;
  return disk->image + (FIRST_DATA_BLOCK + block) * BLOCKSIZE;
}

UNCHECKED static uint32_t digest_of_file(struct reading *disk, const struct inode_t *inode, int number, int direct) {
  int32_t blocks[MAX_FILE_SIZE + NUMBERS_PER_BLOCK], count = MAX_FILE_SIZE;
  memcpy(blocks, inode->direct_blocks, sizeof inode->direct_blocks);
  uint32_t size = inode->file_size, contents = 0, at = 0;
  if (direct < MAX_FILE_SIZE && size > (uint32_t)direct * BLOCKSIZE) {
    memcpy(blocks + direct, meet_block(disk, blocks[direct]), BLOCKSIZE);
    count = direct + NUMBERS_PER_BLOCK;
  }
  for (int slot = 0; slot < count; slot++, at += BLOCKSIZE) {
    if (at >= size) disk->oddities += blocks[slot] != -1;
    else contents += digest_of_bytes(meet_block(disk, blocks[slot]), size - at < BLOCKSIZE ? size - at : BLOCKSIZE, at);
  }
  uint32_t name[2] = {0};
  for (int letter = 0; letter < MAX_NAME_STRLEN && inode->name[letter]; letter++) {
    name[letter / 4] |= (uint32_t)(uint8_t)inode->name[letter] << letter % 4 * 8;
  }
  uint32_t identity = stir(name[0] + STEP) + stir(name[1] + 2 * STEP) + number;
  return stir(stir(stir(identity) + size) + contents);
}

/* `numbers` has the oracle's number for each inode. Whatever is left over once the files have been
   read, such as a block that none of them has, spoils the digest. */
UNCHECKED uint32_t digest_of_disk(const char *image, const int8_t *numbers, int direct) {
  static const char ALL_FREE[] = "simplefs" "xxxxxxxx" "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxx";
  struct reading disk = {image, *(const struct superblock_t *)image, 0};
  const struct inode_t *inodes = (const struct inode_t *)(image + BLOCKSIZE);
  uint32_t sum = 0;
  for (int at = 0; at < NUM_INODES; at++) {
    disk.oddities += inodes[at].status != disk.unmet.inode_freelist[at];
    if (inodes[at].status != INODE_IN_USE) continue;
    disk.unmet.inode_freelist[at] = INODE_FREE;
    sum += digest_of_file(&disk, inodes + at, numbers[at], direct);
  }
  return sum + stir(disk.oddities + (memcmp(&disk.unmet, ALL_FREE, sizeof disk.unmet) != 0));
}
