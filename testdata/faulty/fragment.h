/* Each program here is a fragment of a shell: just enough to get through one
 * case, with one classic bug. Its first comment names the case, and words that
 * the case's hint or diagnosis and its failure must have. With -DMENDED the bug is gone and
 * the case must pass, which shows that the bug is what the case caught. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#ifdef MENDED
#define BUG 0
#else
#define BUG 1
#endif

static char *word[64];
static int words, background;
static FILE *input;

/* Reads a line into word[], and takes a last "&" off. */
static int next_line(void) {
  static char line[1024];
  fflush(stdout);
  if (!fgets(line, sizeof line, input ? input : stdin)) return 0;
  words = 0;
  for (char *w = strtok(line, " \n"); w; w = strtok(NULL, " \n")) word[words++] = w;
  background = words && !strcmp(word[words - 1], "&");
  word[words -= background] = NULL;
  return 1;
}

static int is(const char *name) { return words && !strcmp(word[0], name); }

static void become(char **argv) {
  execvp(argv[0], argv);
  _exit(1);
}

static pid_t start_in_group(void) {
  pid_t pid = fork();
  if (pid == 0) {
    setpgid(0, 0);
    become(word);
  }
  return pid;
}

static void mask_sigchld(int how) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGCHLD);
  sigprocmask(how, &set, NULL);
}

/* The job in the foreground, or 0, as note_child leaves it. */
static volatile pid_t foreground, stopped;

static void note_child(int sig) {
  int status;
  for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG | WUNTRACED)) > 0;) {
    if (WIFSTOPPED(status)) stopped = pid;
    if (pid == foreground) foreground = 0;
  }
}

/* Answers "jobs" for a case that has stopped one. */
static int listed(void) { return is("jobs") && printf("[1] (%d) Stopped ./hold\n", stopped); }
