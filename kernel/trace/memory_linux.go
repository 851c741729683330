//go:build amd64 || arm64

package trace

// Reading a stopped thread: its system call, and what the arguments point to.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// A call is a system call. Its result is known at its exit.
type call struct {
	number int
	args   [6]uint64
	result int
	errno  syscall.Errno
	argv   []string // of an execve, whose memory is gone if it works
	path   string
}

func (c call) arg(i int) int { return int(int32(c.args[i])) }

// readCall brings t.call up to date, and reports whether the thread is entering it.
func (t *thread) readCall() (entering bool, err error) {
	var info struct {
		op    uint8
		_     [3]uint8
		arch  uint32
		_, _  uint64
		value int64
		args  [6]uint64
	}
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, unix.PTRACE_GET_SYSCALL_INFO, uintptr(t.id), unsafe.Sizeof(info), uintptr(unsafe.Pointer(&info)), 0, 0); errno != 0 {
		return false, fmt.Errorf("it needs the ptrace of Linux 5.3: %w", errno)
	}
	switch {
	case info.arch != nativeArch:
		return false, errors.New("the shell is built for another processor, or for 32 bits")
	case info.op == unix.PTRACE_SYSCALL_INFO_ENTRY:
		t.call = call{number: int(info.value), args: info.args}
		return true, nil
	case info.value < 0 && info.value > -4096:
		t.call.errno = syscall.Errno(-info.value)
	}
	t.call.result = int(info.value)
	return false, nil
}

func (t *thread) bytesAt(address uint64, count int) []byte {
	data := make([]byte, count)
	n, _ := unix.PtracePeekData(t.id, uintptr(address), data)
	return data[:n]
}

func (t *thread) wordAt(address uint64) uint64 {
	var word [8]byte
	copy(word[:], t.bytesAt(address, 8))
	return binary.LittleEndian.Uint64(word[:])
}

func (t *thread) intAt(address uint64) int {
	var word [4]byte
	copy(word[:], t.bytesAt(address, 4))
	return int(int32(binary.LittleEndian.Uint32(word[:])))
}

func (t *thread) stringAt(address uint64) string {
	var text []byte
	for len(text) < 4096 {
		piece, _, ends := bytes.Cut(t.bytesAt(address+uint64(len(text)), 32), []byte{0})
		if text = append(text, piece...); ends || len(piece) == 0 {
			break
		}
	}
	return string(text)
}

func (t *thread) stringsAt(address uint64) (all []string) {
	for ; t.wordAt(address) != 0 && len(all) < 1000; address += 8 {
		all = append(all, t.stringAt(t.wordAt(address)))
	}
	return all
}

func (t *thread) durationAt(address uint64, fraction time.Duration) time.Duration {
	return time.Duration(t.wordAt(address))*time.Second + time.Duration(t.wordAt(address+8))*fraction
}

func signalsIn(set uint64) (signals []syscall.Signal) {
	for sig := syscall.Signal(1); sig < 32; sig++ {
		if set>>(sig-1)&1 == 1 {
			signals = append(signals, sig)
		}
	}
	return signals
}
