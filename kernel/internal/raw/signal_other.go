//go:build !linux || !(amd64 || arm64)

package raw

import (
	"os"
	"os/signal"
	"syscall"

	"golang.org/x/sys/unix"
)

// LastSignal is the highest signal number.
const LastSignal = 31

// RuntimeSignals keep Go's own handler.
var RuntimeSignals = [...]syscall.Signal{unix.SIGURG}

var caught = make(chan os.Signal, 64)

// DeliverTo makes every caught signal write its number, as one byte, to fd.
func DeliverTo(fd int) {
	go func() {
		for sig := range caught {
			unix.Write(fd, []byte{byte(sig.(syscall.Signal))})
		}
	}()
}

// Catch sends sig to the pipe.
func Catch(sig syscall.Signal) { signal.Notify(caught, sig) }

// Ignore sets sig to SIG_IGN.
func Ignore(sig syscall.Signal) { signal.Ignore(sig) }

// Default gives sig Go's default, which children get as SIG_DFL.
func Default(sig syscall.Signal) {
	if signal.Ignored(sig) {
		signal.Notify(caught, sig) // Reset alone does not undo Ignore
	}
	signal.Reset(sig)
}

// Ignored reports whether sig is ignored now.
func Ignored(sig syscall.Signal) bool { return signal.Ignored(sig) }

// BlockedMask is not needed where syscall.ForkExec restores the mask.
func BlockedMask() uint64 { return 0 }

// ExcludeOtherThreads cannot be done through os/signal.
func ExcludeOtherThreads() {}
