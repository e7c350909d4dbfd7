/* The emulated disk of the SimpleFS lab. Source-compatible with the lab's own header. */
#ifndef SIMPLEFS_GRADER_DISK_H
#define SIMPLEFS_GRADER_DISK_H

#include <assert.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/types.h>
#include <unistd.h>

#define BLOCKSIZE 64
#define NUM_BLOCKS 35
#define NUM_DATA_BLOCKS 30
#define NUM_INODE_BLOCKS 4
#define NUM_INODES 8
#define NUM_INODES_PER_BLOCK 2
#define MAX_FILE_SIZE 4 /* in blocks, not bytes */
#define MAX_FILES 8
#define MAX_OPEN_FILES 20
#define MAX_NAME_STRLEN 8
#define INODE_FREE 'x'
#define INODE_IN_USE '1'
#define DATA_BLOCK_FREE 'x'
#define DATA_BLOCK_USED '1'

struct superblock_t {
  char name[MAX_NAME_STRLEN];
  char inode_freelist[NUM_INODES];
  char datablock_freelist[NUM_DATA_BLOCKS];
};

struct inode_t {
  int status; /* INODE_FREE or INODE_IN_USE */
  char name[MAX_NAME_STRLEN];
  int file_size;                    /* in bytes */
  int direct_blocks[MAX_FILE_SIZE]; /* -1 where unused */
};

struct filehandle_t {
  int offset;
  int inode_number; /* -1 after formatting */
};

/* Frees every inode, data block and handle. */
void simplefs_formatDisk();

/* Marks the lowest free inode as used in the superblock. Returns its number, or -1. */
int simplefs_allocInode();
/* Frees an inode, and resets its status, size and pointers. Its data blocks stay allocated. */
void simplefs_freeInode(int inodenum);
void simplefs_readInode(int inodenum, struct inode_t *inodeptr);
void simplefs_writeInode(int inodenum, struct inode_t *inodeptr);

/* Marks the lowest free data block as used in the superblock. Returns its number, or -1. */
int simplefs_allocDataBlock();
void simplefs_freeDataBlock(int blocknum);
/* Both copy a whole block: BLOCKSIZE bytes. */
void simplefs_readDataBlock(int blocknum, char *buf);
void simplefs_writeDataBlock(int blocknum, char *buf);

/* Prints the disk. */
void simplefs_dump();

#endif
