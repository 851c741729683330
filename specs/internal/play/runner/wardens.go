package runner

import (
	"encoding/json"
	"io"
	"os"
	"slices"
	"sync"
	"syscall"

	"gosh/specs/internal/play/procfs"
	"gosh/specs/internal/play/sandbox"
	"gosh/specs/internal/play/warden"
)

// A wardenProcess is a running warden, as its runner sees it.
type wardenProcess struct {
	pid             int
	orders, answers *os.File
	decoder         *json.Decoder
	post            post
}

// A post says which tasks may follow each other in one warden.
type post struct {
	namespaces bool
	shared     bool // its shells have a limit of another size, and a limit cannot be raised again
	// shell is set where a shell runs as its warden's user, and so could tamper with it.
	shell string
}

// A pool keeps wardens between cases, since starting one costs more than most cases do.
type pool struct {
	mutex sync.Mutex
	live  map[int]bool
	idle  []*wardenProcess
}

// take returns an idle warden, or starts one. give or retire must follow.
func (p *pool) take(gosh string, box sandbox.Sandbox, at post) (*wardenProcess, error) {
	p.mutex.Lock()
	i := slices.IndexFunc(p.idle, func(w *wardenProcess) bool { return w.post == at })
	var w *wardenProcess
	if len(p.idle) > 0 {
		w = p.idle[max(i, 0)]
		p.idle = slices.DeleteFunc(p.idle, func(other *wardenProcess) bool { return other == w })
	}
	p.mutex.Unlock()
	if i >= 0 {
		return w, nil
	}
	if w != nil { // the new one takes its place
		p.retire(w, false)
	}
	return p.start(gosh, box, at)
}

func (p *pool) give(w *wardenProcess) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.idle = append(p.idle, w)
}

func (p *pool) start(gosh string, box sandbox.Sandbox, at post) (*wardenProcess, error) {
	stdin, orders, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer stdin.Close()
	answers, stdout, err := os.Pipe()
	if err != nil {
		orders.Close()
		return nil, err
	}
	defer stdout.Close()
	p.mutex.Lock()
	defer p.mutex.Unlock()
	defer sandbox.RelaxTimers()()
	pid, err := syscall.ForkExec(gosh, []string{warden.Name}, &syscall.ProcAttr{
		Env: []string{"GOMAXPROCS=1"}, Files: []uintptr{stdin.Fd(), stdout.Fd(), stdout.Fd()}, Sys: box.WardenAttributes(),
	})
	if err != nil {
		orders.Close()
		answers.Close()
		return nil, err
	}
	p.live[pid] = true
	return &wardenProcess{pid: pid, orders: orders, answers: answers, decoder: json.NewDecoder(answers), post: at}, nil
}

// retire ends a warden. One that is broken may have left processes behind.
func (p *pool) retire(w *wardenProcess, broken bool) (status syscall.WaitStatus, lastWords []byte) {
	syscall.Kill(w.pid, syscall.SIGKILL)
	for {
		if _, err := syscall.Wait4(w.pid, &status, 0, nil); err != syscall.EINTR {
			break
		}
	}
	lastWords, _ = io.ReadAll(w.decoder.Buffered())
	w.orders.Close()
	w.answers.Close()
	p.mutex.Lock()
	defer p.mutex.Unlock()
	delete(p.live, w.pid)
	if broken {
		p.endOrphans()
	}
	return status, lastWords
}

// retireIdle ends the wardens that have no case.
func (p *pool) retireIdle() {
	p.mutex.Lock()
	idle := p.idle
	p.idle = nil
	p.mutex.Unlock()
	for _, w := range idle {
		syscall.Kill(w.pid, syscall.SIGKILL) // all first, so that they end side by side
	}
	for _, w := range idle {
		p.retire(w, false)
	}
}

// endOrphans ends what a killed warden has left to this process. They are told
// from its other children by being in another session.
func (p *pool) endOrphans() {
	self, _ := procfs.Read(os.Getpid())
	for found := true; found; {
		found = false
		for _, each := range new(procfs.Family).Scan() {
			if each.Parent == self.PID && each.Session != self.Session && !p.live[each.PID] {
				found = true
				syscall.Kill(each.PID, syscall.SIGKILL)
				syscall.Wait4(each.PID, nil, 0, nil)
			}
		}
	}
}
