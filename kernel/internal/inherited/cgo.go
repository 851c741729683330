// Package inherited tells which signals were ignored when the process started,
// before the Go runtime put its own handlers on most of them.
package inherited

/*
#include <signal.h>

unsigned long long ignored_at_start;

__attribute__((constructor)) static void note_ignored(void) {
	struct sigaction action;
	for (int sig = 1; sig < NSIG; sig++)
		if (sigaction(sig, 0, &action) == 0 && action.sa_handler == SIG_IGN)
			ignored_at_start |= 1ULL << (sig - 1);
}
*/
import "C"

// Ignored has bit N-1 set for each ignored signal N.
func Ignored() uint64 { return uint64(C.ignored_at_start) }
