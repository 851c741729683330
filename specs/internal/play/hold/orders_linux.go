package hold

import (
	"encoding/binary"
	"syscall"

	"golang.org/x/sys/unix"
)

// A packet is a system call for the program to make. Data may follow it.
type packet struct {
	trap uint64
	args [4]uint64
}

const (
	headerSize = 40
	data       = packetAddress + headerSize // where that data lands
	// copyTrap is no system call: it copies input to output, up to the byte in args[0].
	copyTrap = -1
)

// An Order is one packet.
type Order []byte

func order(trap int, payload []byte, args ...uint64) Order {
	p := packet{trap: uint64(trap)}
	copy(p.args[:], args)
	encoded, _ := binary.Append(nil, binary.LittleEndian, p)
	return append(encoded, payload...)
}

// Say prints a line.
func Say(line string) Order {
	text := []byte(line[:min(len(line), packetSize-headerSize-1)] + "\n")
	return order(unix.SYS_WRITE, text, 1, data, uint64(len(text)))
}

// CopyLine copies one line of standard input to standard output.
func CopyLine() Order { return order(copyTrap, nil, '\n') }

// CopyAll copies standard input to standard output, up to its end.
func CopyAll() Order { return order(copyTrap, nil, 256) }

// SetModes sets those of the terminal on standard input.
func SetModes(modes unix.Termios) Order {
	payload, _ := binary.Append(nil, binary.LittleEndian, modes)
	return order(unix.SYS_IOCTL, payload, 0, unix.TCSETS, data)
}

// Ignore sets a signal to SIG_IGN.
func Ignore(sig syscall.Signal) Order {
	return order(unix.SYS_RT_SIGACTION, []byte{0: 1, 31: 0}, uint64(sig), data, 0, 8)
}

// Fork starts a child, which reports with that number.
func Fork(number int) Order {
	return order(unix.SYS_CLONE, nil, uint64(unix.SIGCHLD), 0, 0, uint64(number))
}

// Exit ends the program.
func Exit(status int) Order { return order(unix.SYS_EXIT_GROUP, nil, uint64(status)) }

// A Report is what the program says when it has started.
type Report struct {
	PID    int
	Socket int // the one descriptor that it did not inherit
	Child  int // the number given to Fork, or 0
}

// ParseReport reads the program's one packet.
func ParseReport(received []byte) (r Report, ok bool) {
	if len(received) != headerSize {
		return r, false
	}
	word := func(i int) int { return int(binary.LittleEndian.Uint64(received[8*i:])) }
	return Report{PID: word(0), Socket: word(1), Child: word(4)}, true
}
