package kernel

// A child's way from fork to exec. One of a pipeline or a background job waits
// at a gate on that way, until the shell lets it go on.

// A starter follows a child from fork to exec.
type starter interface {
	// awaitGate returns once a gated child waits, or is stopped or gone.
	awaitGate(*Process)
	// release lets a gated child go on. It returns once the child has reached its
	// program, has ended, or may take for ever: it is stopped, or opens a FIFO.
	release(*Process)
	// progress announces the calls made since it was last asked, and reports
	// whether the child is past its last one, and the call that ended it, if any.
	progress(k *Kernel, p *Process) (over bool, failure *CallError)
}

// awaitGates waits until each gated child is at its gate. Before that it would
// discard a signal that an earlier stage, or the terminal, sent to the group.
func (k *Kernel) awaitGates() {
	for _, p := range k.newborn {
		if p.starting != nil {
			p.starting.awaitGate(p)
		}
	}
}

// awaitExecs lets every new child go on, and returns when each has reached its program.
func (k *Kernel) awaitExecs() {
	if len(k.newborn) > 1 {
		k.awaitGates()
	}
	k.openGates()
}

// openGates sees each new child through to its program, in order.
func (k *Kernel) openGates() {
	for _, p := range k.newborn {
		if p.starting == nil { // it has been reaped meanwhile
			continue
		}
		p.starting.release(p)
		k.noteProgress(p)
		if p.failure != nil {
			k.failedStarts = append(k.failedStarts, p)
		}
	}
	clear(k.newborn)
	k.newborn = k.newborn[:0]
}

func (k *Kernel) noteProgress(p *Process) {
	if p.starting == nil {
		return
	}
	if over, failure := p.starting.progress(k, p); over {
		p.starting, p.failure = nil, failure
	}
}

// reapFailedStarts waits for the children that failed before exec. They are already
// exiting, and their message then always comes before the next prompt.
func (k *Kernel) reapFailedStarts() {
	for len(k.failedStarts) > 0 {
		p := k.failedStarts[0]
		k.failedStarts = k.failedStarts[1:]
		if p.State != Done {
			k.wait(p.PID, 0)
		}
	}
}
