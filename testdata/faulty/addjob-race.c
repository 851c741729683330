/* dialect: tsh
 * case: A foreground child that ends before the shell goes on is not waited for
 * hint: Block SIGCHLD before fork
 * failure: did not read the line
 */
#include "fragment.h"

static volatile pid_t job;

static void on_child(int sig) {
  if (waitpid(-1, NULL, WNOHANG) == job) job = 0;
}

int main(void) {
  signal(SIGCHLD, on_child);
  while (next_line()) {
    if (!BUG) mask_sigchld(SIG_BLOCK);
    job = start_in_group();
    mask_sigchld(SIG_UNBLOCK);
    while (job) sleep(1);
  }
}
