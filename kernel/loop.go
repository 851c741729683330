package kernel

import (
	"slices"
	"time"

	"golang.org/x/sys/unix"

	"gosh/kernel/internal/raw"
)

// Poll handles all that has already happened, without waiting.
func (k *Kernel) Poll() { k.dispatch(nil) }

// WaitUntil handles events until the condition holds.
func (k *Kernel) WaitUntil(condition func() bool) {
	for k.Poll(); !condition(); k.Poll() {
		k.sleep()
	}
}

// sleep is where the shell waits, whatever for. It returns when a signal has
// come, a timer is due, a feed can move, or a watched descriptor is ready, and
// reports the last.
//
// No wake-up can be lost. A signal that comes just before the call has left
// its byte in the pipe, where with a flag and pause() it would be missed.
func (k *Kernel) sleep(watched ...unix.PollFd) (ready bool) {
	set := append(k.pollSet[:0], watched...)
	set = append(set, unix.PollFd{Fd: int32(k.signals.pipe), Events: unix.POLLIN})
	firstFeed := len(set)
	for _, feed := range k.feeds {
		set = append(set, feed.awaited())
	}
	k.pollSet = set

	timeout := time.Duration(-1)
	if len(k.signals.queue) > 0 {
		timeout = 0
	} else if len(k.timers) > 0 {
		timeout = max(time.Until(k.timers[0].due), 0)
	}
	if err := raw.Poll(set, timeout); err != nil {
		if err != unix.EINTR {
			// poll refuses more descriptors than RLIMIT_NOFILE. Let the caller try
			// its own call, but not in a tight loop.
			unix.Select(0, nil, nil, nil, &unix.Timeval{Usec: 10_000})
			return true
		}
		return false
	}
	for i, feed := range k.feeds {
		if set[firstFeed+i].Revents != 0 {
			feed.advance()
		}
	}
	k.feeds = slices.DeleteFunc(k.feeds, (*transfer).closeIfOver)
	return len(watched) > 0 && set[0].Revents != 0
}

// dispatch turns signals, children's changes and timers into events. Signals go
// first, so one that came during a command finds that command still there.
func (k *Kernel) dispatch(foreground *Job) {
	k.reapFailedStarts()
	k.collectSignals()
	// Any signal is a reason to reap: in a storm a SIGCHLD may not fit in the pipe.
	signalled := len(k.signals.queue) > 0
	for n := len(k.signals.queue); n > 0 && len(k.signals.queue) > 0; n-- {
		sig := k.signals.queue[0]
		k.signals.queue = k.signals.queue[1:]
		if k.signals.current[sig] == Catch {
			k.emit(SignalReceived{Signal: sig})
		} else if sig == unix.SIGCHLD && k.Observed() {
			k.Announce(SignalReceived{Signal: sig})
		}
	}
	if signalled {
		k.reap(foreground)
	}
	k.fireTimers()
}
