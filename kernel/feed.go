package kernel

import (
	"slices"

	"golang.org/x/sys/unix"
)

// A Feed is a builtin's output on its way to a descriptor that may be slow.
// The loop moves it piece by piece, so a full pipe cannot deadlock the shell
// and no helper process is needed.
type Feed struct {
	Text []byte // sent first
	// If Filter is set, Source is read next and closed at the end. Filter returns
	// the part of each piece to send, and whether to read more.
	Source File
	Filter func(piece []byte) (send []byte, more bool)
	// Failed, if set, is told of a failed read.
	Failed func(error)
}

// Close closes the source. It may be called twice, and on nil.
func (f *Feed) Close() {
	if f != nil && f.Filter != nil {
		f.Source.Close()
		f.Filter = nil
	}
}

type transfer struct {
	*Feed
	sink   int
	job    *Job // that reads it, if it goes into a pipe
	buffer []byte
	err    error // of a write
}

func newPipeTransfer(feed *Feed, writeEnd int, job *Job) *transfer {
	unix.SetNonblock(writeEnd, true) // no child shares this end
	return &transfer{Feed: feed, sink: writeEnd, job: job}
}

func (t *transfer) awaited() unix.PollFd {
	if len(t.Text) == 0 && t.Filter != nil {
		return unix.PollFd{Fd: int32(t.Source), Events: unix.POLLIN}
	}
	return unix.PollFd{Fd: int32(t.sink), Events: unix.POLLOUT}
}

// advance makes the one call that awaited has waited for.
func (t *transfer) advance() {
	if len(t.Text) > 0 {
		n, err := unix.Write(t.sink, t.Text)
		t.Text = t.Text[max(n, 0):]
		if err != nil && err != unix.EAGAIN && err != unix.EINTR {
			t.Text, t.err = nil, failed("write", "", err)
			t.Close()
		}
		return
	}
	if t.Filter == nil {
		return
	}
	if t.buffer == nil {
		t.buffer = make([]byte, 32<<10)
	}
	n, err := unix.Read(int(t.Source), t.buffer)
	more := err == unix.EAGAIN || err == unix.EINTR
	if n > 0 {
		t.Text, more = t.Filter(t.buffer[:n])
	} else if err != nil && !more && t.Failed != nil {
		t.Failed(failed("read", "", err))
	}
	if !more {
		t.Close()
	}
}

func (t *transfer) over() bool { return len(t.Text) == 0 && t.Filter == nil }

func (t *transfer) closeIfOver() bool {
	if t.over() {
		unix.Close(t.sink)
	}
	return t.over()
}

// dropFeeds ends the feeds of a finished job. One that waits for its source
// would not find out by itself that its reader has gone.
func (k *Kernel) dropFeeds(job *Job) {
	for _, t := range k.feeds {
		if t.job == job {
			t.Text = nil
			t.Close()
		}
	}
	k.feeds = slices.DeleteFunc(k.feeds, (*transfer).closeIfOver)
}

// Copy sends a feed to a file and handles events meanwhile. It returns a failed
// write, or ErrInterrupted once cancelled holds.
func (k *Kernel) Copy(to File, feed *Feed, cancelled func() bool) error {
	defer feed.Close()
	t := &transfer{Feed: feed, sink: int(to)}
	for !t.over() {
		if k.sleep(t.awaited()) {
			t.advance()
		}
		k.Poll()
		if cancelled() {
			return ErrInterrupted
		}
	}
	return t.err
}

// Prime reads a feed's first piece, so that a source that cannot be read is
// known at once. It returns ErrInterrupted once cancelled holds.
func (k *Kernel) Prime(feed *Feed, cancelled func() bool) error {
	t := &transfer{Feed: feed, sink: none}
	for len(t.Text) == 0 && t.Filter != nil {
		if k.sleep(t.awaited()) {
			t.advance()
		}
		k.Poll()
		if cancelled() {
			feed.Close()
			return ErrInterrupted
		}
	}
	return nil
}
