#include "simplefs-ops.h"

/* The open files. A handle is an index into this array, which simplefs-disk.c defines. */
extern struct filehandle_t file_handle_array[MAX_OPEN_FILES];

/* Makes an empty file. Returns its inode number, or -1. */
int simplefs_create(char *filename) {
  /* TODO */
  return -1;
}

/* Removes a file, if there is one of this name, and frees its inode and its data blocks. */
void simplefs_delete(char *filename) {
  /* TODO */
}

/* Returns a handle for an existing file, at offset 0, or -1. */
int simplefs_open(char *filename) {
  /* TODO */
  return -1;
}

/* Frees a handle. The file stays on the disk. */
void simplefs_close(int file_handle) {
  /* TODO */
}

/* Reads all nbytes and returns 0, or reads nothing and returns -1. The offset stays. */
int simplefs_read(int file_handle, char *buf, int nbytes) {
  /* TODO */
  return -1;
}

/* Writes all nbytes and returns 0, or changes nothing and returns -1. The offset stays. */
int simplefs_write(int file_handle, char *buf, int nbytes) {
  /* TODO */
  return -1;
}

/* Moves the offset by nseek and returns 0, or returns -1 if that would leave the file. */
int simplefs_seek(int file_handle, int nseek) {
  /* TODO */
  return -1;
}
