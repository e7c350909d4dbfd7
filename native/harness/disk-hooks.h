/* What the disk layer asks of the harness, in place of a file and a terminal. */
#pragma GCC visibility push(hidden)
int open_image(void);
void warn_student(const char *message);
_Noreturn void abort_for_misuse(const char *message);
int log_disk_call(const char *function, int number, const void *copy, void *caller);
#pragma GCC visibility pop

/* The disk layer's two names for a caller's copy. In a function with neither, these are seen. */
static const void *const inodeptr, *const buf;

/* Ends a disk function that has worked on the inode or block `number`, and gives that number. */
#define DONE(number) \
  log_disk_call(__func__, number, inodeptr ? (const void *)inodeptr : buf, __builtin_return_address(0))
