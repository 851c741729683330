//go:build !linux

package disposition

import (
	"os/signal"
	"syscall"
)

// Default comes as near to SIG_DFL as Go allows.
func Default(sig syscall.Signal) { signal.Reset(sig) }

// Ignore sets a signal to SIG_IGN.
func Ignore(sig syscall.Signal) { signal.Ignore(sig) }
