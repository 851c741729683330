package bundle

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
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

// CheckLibc says why a dynamic binary cannot run on a platform's stock image.
func CheckLibc(program []byte, platform string) error {
	has, known := map[string]int{"gradescope": 35, "autolab": 27, "classroom50": 35}[platform]
	if !known {
		return errors.New("it is linked against this system's C library, and the course's image may have any or none")
	}
	needs := 0
	for _, after := range bytes.Split(program, []byte("\x00GLIBC_2."))[1:] {
		digits, _, _ := bytes.Cut(after[:min(len(after), 4)], []byte{0})
		minor, _ := strconv.Atoi(string(digits))
		needs = max(needs, minor)
	}
	if !bytes.Contains(program[:min(len(program), 4096)], []byte("/lib64/ld-linux")) {
		return errors.New("it is linked against a C library other than glibc")
	} else if needs > has {
		return fmt.Errorf("it needs glibc 2.%d, and the stock image has 2.%d", needs, has)
	}
	return nil
}
