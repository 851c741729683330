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
