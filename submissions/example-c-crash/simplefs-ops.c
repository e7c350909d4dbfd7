/* An example submission, not a student's: deleting a missing file crashes, a read adds a
   terminator, and a seek may pass the end. */
#include "simplefs-ops.h"

extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

int lookup(char *filename) {
    struct inode_t inode;
    for (int i = 0; i < NUM_INODES; i++) {
        simplefs_readInode(i, &inode);
        if (inode.status == INODE_IN_USE && strncmp(inode.name, filename, MAX_NAME_STRLEN) == 0)
            return i;
    }
    return -1;
}

int simplefs_create(char *filename) {
    if (lookup(filename) != -1) return -1;
    int number = simplefs_allocInode();
    if (number == -1) return -1;
    struct inode_t inode;
    simplefs_readInode(number, &inode);
    inode.status = INODE_IN_USE;
    strncpy(inode.name, filename, MAX_NAME_STRLEN);
    simplefs_writeInode(number, &inode);
    return number;
}

void simplefs_delete(char *filename) {
    int number = lookup(filename);
    struct inode_t inode;
    simplefs_readInode(number, &inode);
    for (int i = 0; i < MAX_FILE_SIZE; i++)
        if (inode.direct_blocks[i] != -1) simplefs_freeDataBlock(inode.direct_blocks[i]);
    simplefs_freeInode(number);
}

int simplefs_open(char *filename) {
    int number = lookup(filename);
    for (int i = 0; number != -1 && i < MAX_OPEN_FILES; i++) {
        if (file_handle_array[i].inode_number != -1) continue;
        file_handle_array[i].inode_number = number;
        file_handle_array[i].offset = 0;
        return i;
    }
    return -1;
}

void simplefs_close(int file_handle) {
    file_handle_array[file_handle].inode_number = -1;
}

void load_file(struct inode_t *inode, char *all) {
    for (int i = 0; i * BLOCKSIZE < inode->file_size; i++)
        simplefs_readDataBlock(inode->direct_blocks[i], all + i * BLOCKSIZE);
}

int simplefs_read(int file_handle, char *buf, int nbytes) {
    struct filehandle_t *handle = &file_handle_array[file_handle];
    struct inode_t inode;
    char all[MAX_FILE_SIZE * BLOCKSIZE];
    simplefs_readInode(handle->inode_number, &inode);
    if (handle->offset + nbytes > inode.file_size) return -1;
    load_file(&inode, all);
    memcpy(buf, all + handle->offset, nbytes);
    buf[nbytes] = '\0';
    return 0;
}

int simplefs_write(int file_handle, char *buf, int nbytes) {
    struct filehandle_t *handle = &file_handle_array[file_handle];
    struct inode_t inode;
    char all[MAX_FILE_SIZE * BLOCKSIZE] = {0};
    int end = handle->offset + nbytes;
    simplefs_readInode(handle->inode_number, &inode);
    if (end > MAX_FILE_SIZE * BLOCKSIZE) return -1;

    int had = (inode.file_size + BLOCKSIZE - 1) / BLOCKSIZE;
    for (int i = had; i * BLOCKSIZE < end; i++) {
        inode.direct_blocks[i] = simplefs_allocDataBlock();
        if (inode.direct_blocks[i] != -1) continue;
        while (--i >= had) simplefs_freeDataBlock(inode.direct_blocks[i]);
        return -1;
    }
    load_file(&inode, all);
    memcpy(all + handle->offset, buf, nbytes);
    for (int i = 0; i * BLOCKSIZE < end; i++)
        simplefs_writeDataBlock(inode.direct_blocks[i], all + i * BLOCKSIZE);
    if (end > inode.file_size) inode.file_size = end;
    simplefs_writeInode(handle->inode_number, &inode);
    return 0;
}

int simplefs_seek(int file_handle, int nseek) {
    struct filehandle_t *handle = &file_handle_array[file_handle];
    if (handle->offset + nseek < 0 || handle->offset + nseek > MAX_FILE_SIZE * BLOCKSIZE) return -1;
    handle->offset += nseek;
    return 0;
}
