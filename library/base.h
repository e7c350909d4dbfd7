/* The helpers at the top of base.ts, in C. */
#include "simplefs-ops.h"

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

static struct inode_t inode;
static _Alignas(int) char block[BLOCKSIZE];
static int memo[128];

#define loadInode(number) simplefs_readInode(number, &inode)
#define storeInode(number) simplefs_writeInode(number, &inode)
#define setName(text) strncpy(inode.name, text, MAX_NAME_STRLEN)
#define keepNameTail(text) memcpy(inode.name, text, strlen(text))
#define quotient(a, b) ((a) / (b))
#define least(a, b) ((a) < (b) ? (a) : (b))
#define nameLength(text) (int)strlen(text)
#define textLength(bytes) (int)strlen(bytes)
#define charAt(text, at) ((at) < nameLength(text) ? (text)[at] : 0)
#define fill(bytes, from, to, byte) memset((bytes) + (from), byte, (to) - (from))
#define copy(to, toAt, from, fromAt, length) memcpy((to) + (toAt), (from) + (fromAt), length)

static int pointers[19];
#define isStorable(text) (*(text) && nameLength(text) <= MAX_NAME_STRLEN)
#define sameName(text) (isStorable(text) && strncmp(inode.name, text, MAX_NAME_STRLEN) == 0)
#define numberAt(entry) ((int *)block)[entry]
#define setNumber(entry, to) (numberAt(entry) = (to))
