package ptrace

import "golang.org/x/sys/unix"

const nativeArch = unix.AUDIT_ARCH_X86_64

// oldCallName names the calls that newer processors do without.
func oldCallName(number int) string {
	switch number {
	case unix.SYS_PAUSE:
		return "pause"
	case unix.SYS_POLL:
		return "poll"
	case unix.SYS_SELECT:
		return "select"
	case unix.SYS_OPEN:
		return "open"
	}
	return ""
}

// Registers are those of a stopped thread.
type Registers struct{ unix.PtraceRegs }

// SP returns the stack pointer.
func (r Registers) SP() uint64 { return r.Rsp }

// Registers returns the thread's.
func (t Thread) Registers() (r Registers, err error) {
	const codeSegment64 = 0x33
	if err = unix.PtraceGetRegs(int(t), &r.PtraceRegs); err == nil && r.Cs != codeSegment64 {
		err = ErrForeign
	}
	return r, err
}

func (t Thread) setCall(r Registers, trap int, args []uint64) error {
	r.Orig_rax = uint64(trap)
	for i, register := range []*uint64{&r.Rdi, &r.Rsi}[:len(args)] {
		*register = args[i]
	}
	return unix.PtraceSetRegs(int(t), &r.PtraceRegs)
}

func (t Thread) rewind(entry Registers) error {
	const syscallLength = 2
	entry.Rax, entry.Orig_rax, entry.Rip = entry.Orig_rax, ^uint64(0), entry.Rip-syscallLength
	return unix.PtraceSetRegs(int(t), &entry.PtraceRegs)
}

// StackPointer is its number in a Frame.
const StackPointer = 7

// Frame returns the innermost.
func (r Registers) Frame() Frame {
	return Frame{r.Rip, map[uint64]uint64{0: r.Rax, 1: r.Rdx, 2: r.Rcx, 3: r.Rbx, 4: r.Rsi, 5: r.Rdi, 6: r.Rbp, 7: r.Rsp, 12: r.R12, 13: r.R13, 14: r.R14, 15: r.R15}}
}

// LeaveLeaf steps out of a function that has done nothing yet.
func (f *Frame) LeaveLeaf(read func(address uint64) uint64) bool {
	f.PC = read(f.Registers[StackPointer])
	f.Registers[StackPointer] += 8
	return f.PC != 0
}
