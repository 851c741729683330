package bundle

import (
	"bytes"
	"encoding/binary"
	"errors"
)

// CheckBinary says why a program may not run on the platforms, which are
// linux/amd64 with a C library of their own choosing. It reads the ELF header
// itself: debug/elf would add to the start-up of every shell.
func CheckBinary(program []byte) error {
	const headerSize, x86_64, interpreter = 64, 62, 3
	if len(program) < headerSize || !bytes.HasPrefix(program, []byte("\x7fELF")) {
		return errors.New("it is not a Linux program")
	}
	order := binary.LittleEndian
	if order.Uint16(program[18:]) != x86_64 {
		return errors.New("it is not built for amd64")
	}
	offset, size := order.Uint64(program[32:]), uint64(order.Uint16(program[54:]))
	for range order.Uint16(program[56:]) {
		if offset > uint64(len(program))-4 {
			return errors.New("it is cut short")
		}
		if order.Uint32(program[offset:]) == interpreter {
			return ErrDynamic
		}
		offset += size
	}
	return nil
}

// ErrDynamic is a binary that needs a C library as new as the one it was built on.
var ErrDynamic = errors.New("it is linked against this system's C library")

// NeedsNewerLibc reports whether a dynamic binary needs more than glibc 2.35,
// which is what Ubuntu 22.04, Gradescope's default, has.
func NeedsNewerLibc(program []byte) bool {
	for _, after := range bytes.Split(program, []byte("\x00GLIBC_2."))[1:] {
		if len(after) > 2 && after[2] == 0 && string(after[:2]) > "35" && after[0] <= '9' && after[1] >= '0' {
			return true
		}
	}
	return false
}
