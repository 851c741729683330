/* dialect: smash
 * case: A pipe carries more than it can hold
 * hint: Start both sides
 * failure: did not come
 */
#include "fragment.h"

int main(void) {
  int ends[2];
  while (next_line()) { /* "a x | b y" */
    pipe2(ends, O_CLOEXEC);
    word[2] = NULL;
    if (fork() == 0) dup2(ends[1], 1), become(word);
    if (BUG) wait(NULL);
    if (fork() == 0) dup2(ends[0], 0), become(word + 3);
    close(ends[1]);
  }
}
