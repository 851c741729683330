//go:build linux && !amd64 && !arm64

package ptrace

const nativeArch = 0

func oldCallName(int) string { return "" }

// Registers cannot be read on this processor.
type Registers struct{}

// SP returns the stack pointer.
func (Registers) SP() uint64 { return 0 }

// Registers fails.
func (Thread) Registers() (Registers, error) { return Registers{}, ErrForeign }

func (Thread) setCall(Registers, int, []uint64) error { return ErrForeign }
func (Thread) rewind(Registers) error                 { return ErrForeign }

// StackPointer is its number in a Frame.
const StackPointer = 0

// Frame returns the innermost.
func (Registers) Frame() Frame { return Frame{} }

// LeaveLeaf fails.
func (*Frame) LeaveLeaf(func(address uint64) uint64) bool { return false }
