package kernel

// The children of a pipeline or a background job are held: each waits at a gate
// between its fork and its exec, until the shell lets it go on.

import "golang.org/x/sys/unix"

// A starter follows a child from fork to exec.
type starter interface {
	// awaitGate returns once a held child waits, or is stopped or gone.
	awaitGate(*Process)
	// release lets a held child go on. It returns once the child has reached its
	// program, has ended, or may take for ever: it is stopped, or opens a FIFO.
	release(*Process)
	// progress announces the calls made since it was last asked, and reports
	// whether the child is past its last one, and the call that ended it, if any.
	progress(k *Kernel, p *Process) (over bool, failure *CallError)
}

func mayRun(p *Process) bool { return unix.Access(p.Command.Programs[0].Path, unix.X_OK) == nil }

// awaitGates waits until each held child is at its gate. Before that it would
// discard a signal that an earlier stage, or the terminal, sent to the group.
func (k *Kernel) awaitGates() {
	for _, p := range k.held {
		if p.starting != nil {
			p.starting.awaitGate(p)
		}
	}
}

// releaseHeld lets every new child go on.
func (k *Kernel) releaseHeld() {
	if len(k.held) > 1 {
		k.awaitGates()
	}
	k.openGates()
}

// openGates sees each new child through to its program, in order.
func (k *Kernel) openGates() {
	for _, p := range k.held {
		if p.starting == nil { // it has been reaped meanwhile
			continue
		}
		p.starting.release(p)
		k.noteProgress(p)
		if p.failure != nil {
			k.doomed = append(k.doomed, p)
		}
	}
	clear(k.held)
	k.held = k.held[:0]
}

func (k *Kernel) noteProgress(p *Process) {
	if p.starting == nil {
		return
	}
	if over, failure := p.starting.progress(k, p); over {
		p.starting, p.failure = nil, failure
	}
}
