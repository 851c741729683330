/* A tsh after its first week: it runs a program and waits, and that is all. */
#include "../fragment.h"

int main(void) {
  while (printf("tsh> "), next_line() && !is("quit"))
    if (words) waitpid(start_in_group(), NULL, 0);
}
