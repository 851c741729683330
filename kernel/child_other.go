//go:build !linux || !(amd64 || arm64)

package kernel

import (
	"golang.org/x/sys/unix"
)

func (k *Kernel) fork(s *setup) (int, starter, error) {
	k.portable = true
	return k.forkExec(s)
}

func newPipe() (fds [2]int, err error) {
	if err = unix.Pipe(fds[:]); err != nil {
		return [2]int{none, none}, err
	}
	unix.CloseOnExec(fds[0])
	unix.CloseOnExec(fds[1])
	return fds, nil
}
