//go:build !cgo

package inherited

// Ignored is empty without cgo, where no code of ours runs before the runtime.
// The kernel still finds the ignores that Go leaves alone: SIGHUP, SIGINT,
// SIGTSTP, SIGTTIN and SIGTTOU.
func Ignored() uint64 { return 0 }
