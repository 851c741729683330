// Package raw does the two things that a shell needs and Go cannot say: it runs
// system calls in a child between fork and exec, and it installs a signal
// handler that has finished before the interrupted code goes on.
//
// Both are a few lines of assembly on linux/amd64 and linux/arm64. Elsewhere
// signals go through os/signal, and the kernel falls back to syscall.ForkExec.
package raw
