package messages

import (
	"errors"
	"strings"
	"syscall"
)

// Strerror words an error's errno as C does: "No such file or directory".
func Strerror(err error) string {
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		return capitalize(errno.Error())
	}
	return err.Error()
}

// Strsignal names a signal as C does: "Quit", "Child exited".
func Strsignal(sig syscall.Signal) string { return capitalize(sig.String()) }

// Go's tables are C's with the first letter made small.
func capitalize(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
