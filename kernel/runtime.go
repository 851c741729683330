package kernel

import (
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"gosh/kernel/internal/raw"
)

// restoreDescriptorLimit undoes Go's raising of RLIMIT_NOFILE, which children
// would inherit. Only syscall.Exec knows the old limit, and it puts it back
// before it tries to run anything; the empty path then fails.
func restoreDescriptorLimit() {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) == nil && limit.Cur == limit.Max-1 {
		syscall.Exec("", nil, nil)
	}
}

// goRuntime is what has been done to Go's runtime.
type goRuntime struct{ quieted bool }

// quiet keeps the Go runtime from needing anything later that a host
// short of resources could refuse, because it answers a refusal with a crash.
// It runs while the first child loads, which keeps it out of start-up time.
func (r *goRuntime) quiet(forked bool) {
	if r.quieted {
		return
	}
	r.quieted = true
	// With one processor the garbage collector starts no more threads.
	runtime.GOMAXPROCS(1)
	// A shell's live data is tiny; collect at 1 MB, not 4.
	debug.SetGCPercent(25)
	// The first timer opens the runtime's two polling descriptors.
	if spare, err := newPipe(); err == nil {
		closeAll(spare[:]...)
		time.AfterFunc(time.Hour, func() {}).Stop()
	} else {
		debug.SetGCPercent(-1) // collecting sets timers
	}
	if forked { // or there is no room for a thread either
		reserveThreads()
	}
	raw.ExcludeOtherThreads()
}

// reserveThreads leaves the runtime some idle threads. Each pause of the shell
// takes one, and on a busy host the last few used may not be idle again yet.
func reserveThreads() {
	const spare = 5
	if !hasRoom(2 * spare) {
		return // they would be refused, or leave no room for commands
	}
	var locked, released sync.WaitGroup
	locked.Add(spare)
	for range spare {
		released.Go(func() {
			runtime.LockOSThread() // so that the next one needs another thread
			defer runtime.UnlockOSThread()
			locked.Done()
			locked.Wait()
		})
	}
	released.Wait()
}
