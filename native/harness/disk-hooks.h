/* What the disk layer asks of the harness, in place of a file and a terminal. */
#pragma GCC visibility push(hidden)
int open_image(void);
void warn_student(const char *message);
_Noreturn void abort_for_misuse(const char *message);
#pragma GCC visibility pop
