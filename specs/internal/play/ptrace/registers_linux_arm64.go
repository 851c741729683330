package ptrace

import (
	"errors"
	"unsafe"

	"golang.org/x/sys/unix"
)

const nativeArch = unix.AUDIT_ARCH_AARCH64

func oldCallName(int) string { return "" }

// Registers are those of a stopped thread.
type Registers struct{ unix.PtraceRegs }

// SP returns the stack pointer.
func (r Registers) SP() uint64 { return r.Sp }

// Registers returns the thread's.
func (t Thread) Registers() (r Registers, err error) {
	if err = unix.PtraceGetRegs(int(t), &r.PtraceRegs); err == nil && r.Pc == 0 { // a 32-bit set is shorter
		err = ErrForeign
	}
	return r, err
}

// setNumber changes the call that is under way, which no register holds.
func (t Thread) setNumber(trap int32) error {
	const systemCallSet = 0x404 // NT_ARM_SYSTEM_CALL
	set := unix.Iovec{Base: (*byte)(unsafe.Pointer(&trap)), Len: 4}
	if _, _, errno := unix.Syscall6(unix.SYS_PTRACE, unix.PTRACE_SETREGSET, uintptr(t), systemCallSet, uintptr(unsafe.Pointer(&set)), 0, 0); errno != 0 {
		return errno
	}
	return nil
}

func (t Thread) setCall(r Registers, trap int, args []uint64) error {
	copy(r.Regs[:], args)
	return errors.Join(unix.PtraceSetRegs(int(t), &r.PtraceRegs), t.setNumber(int32(trap)))
}

func (t Thread) rewind(entry Registers) error {
	const svcLength = 4
	entry.Pc -= svcLength
	return errors.Join(unix.PtraceSetRegs(int(t), &entry.PtraceRegs), t.setNumber(-1))
}

// StackPointer is its number in a Frame.
const StackPointer = 31

// Frame returns the innermost.
func (r Registers) Frame() Frame {
	f := Frame{r.Pc, map[uint64]uint64{StackPointer: r.Sp}}
	for number, value := range r.Regs {
		f.Registers[uint64(number)] = value
	}
	return f
}

// LeaveLeaf steps out of a function that has done nothing yet.
func (f *Frame) LeaveLeaf(func(address uint64) uint64) bool {
	const link = 30
	f.PC = f.Registers[link]
	return f.PC != 0
}
